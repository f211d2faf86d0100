using LongRun.Engine.Estimators;
using LongRun.Engine.Models;

namespace LongRun.Engine.Intervals;

/// <summary>The one way that studies and analyses apply an interval, whatever the statistic.</summary>
internal static class IntervalUse
{
    public static Limits Apply(this IInterval interval, PointEstimate estimate, IEstimator estimator, Sample sample, Confidence confidence)
    {
        if (estimate.Value is not { } value)
        {
            return Limits.Undefined(estimate.Reason!);
        }

        if (interval.Needs.HasFlag(Needs.Series) && sample.Series.Any(run => run.Weight == 0))
        {
            return Limits.Undefined(Sample.NoObservation);
        }

        // Moments from cycles have no series to restate, and an interval that applies the estimator itself needs none.
        if (sample.Statistic == Statistic.Mean || interval.KnowsStatistics || (interval.MeasuresTheEstimator && estimator.Needs.HasFlag(Needs.Cycles)))
        {
            return Widen(interval.Around(value, estimator, sample, confidence), value, interval.MeasuresTheEstimator ? 1 : estimator.VarianceRatio);
        }

        var linear = Linearization.Of(sample);
        var means = sample.Remember(linear, linear, static linear => Sample.Of(linear.Runs));
        var limits = interval.Around(Linearization.PooledMean(linear.Runs), TimeAverageEstimator.Instance, means, confidence);
        if (limits.Ends is not var (lower, upper))
        {
            return limits;
        }

        (lower, upper) = linear.Limits(lower, upper);
        return limits with { Ends = (lower + (value - linear.Estimate), upper + (value - linear.Estimate)) };
    }

    /// <summary>An interval made for the time average, stretched to suit an estimator with more variance.</summary>
    private static Limits Widen(Limits limits, double estimate, double varianceRatio) => varianceRatio != 1 && limits.Ends is var (lower, upper)
        ? limits with { Ends = (estimate + (Math.Sqrt(varianceRatio) * (lower - estimate)), estimate + (Math.Sqrt(varianceRatio) * (upper - estimate))) }
        : limits;
}
