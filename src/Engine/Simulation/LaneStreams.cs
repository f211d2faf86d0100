using System.Runtime.CompilerServices;
using LongRun.Engine.Randomness;

namespace LongRun.Engine.Simulation;

/// <summary>One random stream in each lane, drawn a tile at a time. A lane gives the numbers that <see cref="RandomStream"/> gives for its key.</summary>
internal sealed unsafe class LaneStreams
{
    private readonly LaneArray state = new(4);

    public void Start(int lane, StreamKey key)
    {
        var words = (ulong*)state.First + lane;
        (words[0], words[Tile.Lanes], words[2 * Tile.Lanes], words[3 * Tile.Lanes]) = key.State();
    }

    /// <summary>Takes up the streams of a vector's lanes, for a kernel to draw from and then <see cref="Save"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Xoshiro<T> Resume<T>(int lane)
        where T : struct, ILanes<T> => new(state.First + lane, Tile.Lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Save<T>(Xoshiro<T> random, int lane)
        where T : struct, ILanes<T> => random.Save(state.First + lane, Tile.Lanes);

    public void MultiplyByExponentials(Tile tile, LaneArray target) => tile.Width.Run(new TimesExponentials(this, target.First, tile.LanesInUse));

    private readonly struct TimesExponentials(LaneStreams streams, double* target, int lanes) : IKernel
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
        public void Run<T>()
            where T : struct, ILanes<T>
        {
            for (var lane = 0; lane < lanes; lane += T.Count)
            {
                var random = streams.Resume<T>(lane);
                for (double* entry = target + lane, end = entry + (Tile.Steps * Tile.Lanes); entry < end; entry += Tile.Lanes)
                {
                    (new Logarithm<T>(Variates.Uniform(random.NextBits())).Negated() * T.Load(entry)).Store(entry);
                }

                streams.Save(random, lane);
            }
        }
    }
}
