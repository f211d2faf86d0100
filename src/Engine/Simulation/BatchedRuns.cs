using System.Diagnostics;
using System.Runtime.CompilerServices;
using LongRun.Engine.Models;
using LongRun.Engine.Randomness;

namespace LongRun.Engine.Simulation;

/// <summary>
/// Runs of no set length, with every measure summed over batches of equally many events. Batches merge in pairs as the runs grow.
/// What is held after a number of events depends on that number and the key alone, so lost work can be done again.
/// </summary>
internal sealed class BatchedRuns
{
    private const int LongestStride = 1 << 13;

    private readonly Statistic statistic;
    private readonly SegmentWriter[][] writers;
    private readonly Action<int>[] strides;
    private readonly TileSums sums = new();

    /// <param name="simulator">The model.</param>
    /// <param name="statistic">What the batches must allow to be estimated.</param>
    /// <param name="keys">At most <see cref="Tile.Lanes"/>.</param>
    /// <param name="stationary">Start in the steady state.</param>
    public BatchedRuns(Simulator simulator, Statistic statistic, IReadOnlyList<StreamKey> keys, bool stationary = false)
    {
        this.statistic = statistic;
        var measures = Enumerable.Range(0, simulator.Model.Measures.Count).ToList();
        if (statistic == Statistic.Mean && keys.Select(simulator.Tally).ToList() is [not null, ..] tallies)
        {
            writers = [.. measures.Select(_ => keys.Select(_ => new SegmentWriter(statistic, 0)).ToArray())];
            strides = [.. tallies.Select((tally, run) => Tallying(tally!, run))];
            return;
        }

        // Beside a mean the squares are kept too, for the effective size.
        var written = statistic == Statistic.Mean ? new CentralMoment(2) : statistic;
        writers = [.. measures.Select(measure => keys.Select(_ => new SegmentWriter(written, simulator.Pilot(measure).Level)).ToArray())];
        var walks = measures.Select(measure => new Walk(measure, stationary, simulator.CanUseMeanHoldingTimes) { SkipsTransientStates = true, IgnoresCycles = true });
        strides = [.. walks.Select(walk => Walking(simulator, walk, keys))];
    }

    public int Measures => writers.Length;

    /// <summary>Events in each run so far.</summary>
    public long Length { get; private set; }

    /// <summary>The events in a batch of runs this long.</summary>
    public static long BatchSize(long length, Statistic statistic) =>
        Tile.Steps * Series.SpacingFor((length + Tile.Steps - 1) / Tile.Steps, statistic is Quantile ? 64 : 128);

    /// <summary>Simulates for a stint toward a length, which must be a whole number of its batches. True once it is reached.</summary>
    public bool Advance(long length)
    {
        for (var began = Stopwatch.GetTimestamp(); Length < length && Stopwatch.GetElapsedTime(began) < ISimulation.Stint;)
        {
            var size = BatchSize(Length + 1, statistic);
            if (size > BatchSize(Length, statistic))
            {
                ForEachWriter(writer => writer.MergePairs());
            }

            var events = (int)Math.Min(size, LongestStride);
            foreach (var stride in strides)
            {
                stride(events);
            }

            Length += events;
            if (Length % size == 0)
            {
                ForEachWriter(writer => writer.Close());
            }
        }

        return Length >= length;
    }

    public Segments Batches(int measure, int run) => writers[measure][run].Closed();

    private void ForEachWriter(Action<SegmentWriter> act) => Array.ForEach(writers, runs => Array.ForEach(runs, act));

    private Action<int> Tallying(Tally tally, int run)
    {
        var (weights, amounts) = (new double[writers.Length], new double[writers.Length]);
        return events =>
        {
            tally.Advance(events, weights, amounts);
            for (var measure = 0; measure < writers.Length; measure++)
            {
                writers[measure][run].AddSums(amounts[measure], weights[measure]);
            }
        };
    }

    private Action<int> Walking(Simulator simulator, Walk walk, IReadOnlyList<StreamKey> keys)
    {
        var walker = simulator.Walker(walk);
        var tile = new Tile(simulator.Model.Measures[walk.Measure].Kind, VectorWidth.Widest) { Busy = (1 << keys.Count) - 1 };
        for (var lane = 0; lane < keys.Count; lane++)
        {
            walker.Start(lane, keys[lane]);
        }

        return events => Walk(walker, tile, writers[walk.Measure], events / Tile.Steps);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Walk(Walker walker, Tile tile, SegmentWriter[] runs, int tiles)
    {
        for (var isMean = statistic == Statistic.Mean; tiles > 0; tiles--)
        {
            walker.Fill(tile);
            if (isMean)
            {
                sums.Take(tile, runs[0].Shift);
            }

            for (var lane = 0; lane < runs.Length; lane++)
            {
                if (isMean)
                {
                    runs[lane].AddSums(sums.Amount(lane), sums.Weight(lane), sums.Squares(lane));
                    continue;
                }

                for (var step = 0; step < Tile.Steps; step++)
                {
                    runs[lane].Add(tile.Value[step, lane], Math.Abs(tile.Weight[step, lane]));
                }
            }
        }
    }
}
