using LongRun.Engine.Models;

namespace LongRun.Engine.Estimators;

/// <summary>The integral over the run's length, pooled over runs; for another statistic, that of the output's own distribution.</summary>
/// <remarks>Its bias is of order 1/t unless the run starts in the steady state.</remarks>
internal sealed class TimeAverageEstimator : IEstimator
{
    public static TimeAverageEstimator Instance { get; } = new();

    public Needs Needs => Needs.Average;

    public PointEstimate Estimate(Sample sample)
    {
        if (sample.Runs[0].Series is null)
        {
            return PointEstimate.Of(sample.Total(run => run.WholeIntegral) / sample.Weight);
        }

        // A mean can pass over a run that saw nothing; the other statistics restate every run.
        var lacksObservations = sample.Statistic == Statistic.Mean ? sample.Weight == 0 : sample.Series.Any(run => run.Weight == 0);
        return lacksObservations ? PointEstimate.Undefined(Sample.NoObservation) : PointEstimate.Of(Linearization.Of(sample).Estimate);
    }
}
