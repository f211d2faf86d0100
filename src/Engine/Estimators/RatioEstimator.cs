using LongRun.Engine.Models;

namespace LongRun.Engine.Estimators;

/// <summary>ΣY/Στ over the complete cycles of all runs; for a central moment, ΣY(k)/Στ (Glynn and Iglehart 1986).</summary>
internal sealed class RatioEstimator : IEstimator
{
    public Needs Needs => Needs.Cycles;

    public string? Objection(OutputShape shape) => shape.Statistic is Quantile ? "cycles keep no distribution; use time-average for a quantile" : null;

    public PointEstimate Estimate(Sample sample)
    {
        var length = sample.Total(path => path.Length);
        if (length == 0)
        {
            return PointEstimate.Undefined("no cycle was completed");
        }

        var value = sample.Statistic is CentralMoment moment ? CycleMoments.Of(sample).Moment(moment.Order) : sample.Total(path => path.Integral) / length;
        return PointEstimate.Of(value) with { ExtraTime = length - sample.Total(path => path.Time) };
    }
}
