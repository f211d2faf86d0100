using LongRun.Engine.Estimators;

namespace LongRun.Engine.Intervals;

/// <summary>Student's interval over the runs' own estimates, around their mean. With a warm-up it is replication/deletion.</summary>
/// <remarks>More runs narrow it but leave each run's bias, so many short runs miss with confidence.</remarks>
internal sealed class IndependentRunsInterval : IInterval
{
    public Needs Needs => Needs.Average;

    public bool MeasuresTheEstimator => true;

    public string? Objection(OutputShape shape) => OutputShape.UnlessSeveral(shape.Runs);

    public string? Objection(IEstimator estimator, OutputShape shape) =>
        estimator.Objection(shape with { Runs = 1 }) is { } objection ? $"independent-runs applies it to one run at a time, and {objection}" : null;

    public Limits Around(double estimate, IEstimator estimator, Sample sample, Confidence confidence)
    {
        var estimates = sample.Runs.Select(run => estimator.Estimate(sample.With([run]))).ToList();
        if ((OutputShape.UnlessSeveral(estimates.Count) ?? PointEstimate.FirstReason(estimates)) is { } reason)
        {
            return Limits.Undefined(reason);
        }

        var runs = new Deviations([.. estimates.Select(each => each.Value!.Value)]);
        return Limits.Student(runs.Mean, Math.Sqrt(runs.SampleVariance / estimates.Count), estimates.Count - 1, confidence);
    }
}
