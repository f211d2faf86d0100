namespace LongRun.Engine.Intervals;

/// <summary>An interval's finite ends, or the reason that there are none.</summary>
internal readonly record struct Limits
{
    private Limits((double Lower, double Upper)? ends, string? reason) => (Ends, Reason) = (ends, reason);

    public (double Lower, double Upper)? Ends { get; init; }

    public string? Reason { get; init; }

    /// <summary>Given only by a method that judges its own answer.</summary>
    public Verdict? Verdict { get; init; }

    /// <summary>What the method found on the way, as values that JSON can hold.</summary>
    public IReadOnlyDictionary<string, object?>? Details { get; init; }

    public static Limits Between(double lower, double upper) =>
        double.IsFinite(lower) && double.IsFinite(upper) ? new((lower, upper), null) : Undefined("the interval has no finite ends");

    public static Limits Around(double estimate, double halfWidth) => Between(estimate - halfWidth, estimate + halfWidth);

    /// <summary>So many standard errors each way. An error within the estimate's rounding is not a measurement, and gives no interval.</summary>
    public static Limits FromError(double estimate, double standardError, double multiple) => standardError <= Math.ScaleB(Math.Abs(estimate), -51)
        ? Undefined("the output is constant, or its averages are, so there is no variation to measure")
        : Around(estimate, multiple * standardError);

    public static Limits Student(double estimate, double standardError, double freedom, Confidence confidence, Dictionary<string, object?>? details = null)
    {
        var limits = FromError(estimate, standardError, confidence.Student(freedom));
        var found = new Dictionary<string, object?>(details ?? []) { ["standard_error"] = standardError, ["degrees_of_freedom"] = freedom };
        return limits.Ends is null ? limits : limits with { Details = found };
    }

    public static Limits Undefined(string reason) => new(null, reason);
}
