namespace LongRun.Engine.Estimators;

/// <summary>A finite value, or the reason that there is none.</summary>
internal readonly record struct PointEstimate
{
    private PointEstimate(double? value, string? reason) => (Value, Reason) = (value, reason);

    public double? Value { get; }

    public string? Reason { get; }

    /// <summary>Simulated time used beyond the horizon, over all runs; negative when the estimator stops short of it.</summary>
    public double ExtraTime { get; init; }

    /// <summary>What the method found on the way, as values that JSON can hold.</summary>
    public IReadOnlyDictionary<string, object?>? Details { get; init; }

    public static PointEstimate Of(double value) =>
        double.IsFinite(value) ? new(value, null) : Undefined("the output holds nothing to average, or its sums overflow");

    public static PointEstimate Undefined(string reason) => new(null, reason);

    /// <summary>Why the first estimate with no value has none; null when all have one.</summary>
    public static string? FirstReason(List<PointEstimate> estimates) => estimates.Find(estimate => estimate.Reason is not null).Reason;
}
