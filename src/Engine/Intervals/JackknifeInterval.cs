using LongRun.Engine.Estimators;

namespace LongRun.Engine.Intervals;

/// <summary>a ± z·√(v/N), with v the sample variance of the jackknife's pseudovalues.</summary>
/// <remarks>With fewer than two cycles v = 0, as in the tables of Hsieh, Iglehart and Glynn (2004).</remarks>
internal sealed class JackknifeInterval : IInterval
{
    public Needs Needs => Needs.StoredCycles;

    public string? Objection(OutputShape shape) => shape.UnlessMean;

    public Limits Around(double estimate, IEstimator estimator, Sample sample, Confidence confidence)
    {
        var variance = 0.0;
        foreach (var path in sample.Cycles)
        {
            variance += path.Count < 2 ? 0 : JackknifeEstimator.Of(sample, path).VarianceOfMean;
        }

        return Limits.Around(estimate, confidence.Normal * Math.Sqrt(variance) / sample.Runs.Count);
    }
}
