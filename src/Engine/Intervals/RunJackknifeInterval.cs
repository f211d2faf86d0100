using LongRun.Engine.Estimators;

namespace LongRun.Engine.Intervals;

/// <summary>a ± t(R − 1)·√(v/R), with v the sample variance of the pseudovalues R·a − (R − 1)·aⱼ, and aⱼ the estimate without run j.</summary>
/// <remarks>It serves estimators that are not a mean over runs. Its cost grows as R², so very many runs are left out in groups.</remarks>
internal sealed class RunJackknifeInterval : IInterval
{
    private const int MostGroups = 1024;

    public Needs Needs => Needs.Average;

    public bool MeasuresTheEstimator => true;

    public string? Objection(OutputShape shape) => OutputShape.UnlessSeveral(shape.Runs);

    public string? Objection(IEstimator estimator, OutputShape shape) =>
        estimator.Objection(shape with { Runs = shape.Runs - 1 }) is { } objection ? $"run-jackknife applies it to one run fewer, and {objection}" : null;

    public Limits Around(double estimate, IEstimator estimator, Sample sample, Confidence confidence)
    {
        if (OutputShape.UnlessSeveral(sample.Runs.Count) is { } tooFew)
        {
            return Limits.Undefined(tooFew);
        }

        var groups = Math.Min(sample.Runs.Count, MostGroups);
        var estimates = Enumerable.Range(0, groups).Select(left => estimator.Estimate(sample.With(sample.Runs.Where((_, run) => run % groups != left)))).ToList();
        if (PointEstimate.FirstReason(estimates) is { } reason)
        {
            return Limits.Undefined(reason);
        }

        var squares = new Deviations([.. estimates.Select(each => each.Value!.Value)]).SumOfSquares;
        return Limits.Student(estimate, Math.Sqrt(squares * (groups - 1) / groups), groups - 1, confidence);
    }
}
