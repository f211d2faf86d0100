using LongRun.Engine.Models.Networks;
using LongRun.Engine.Randomness;
using LongRun.Engine.Randomness.Distributions;

namespace LongRun.Engine.Simulation.Networks;

/// <summary>One class at one station, in one run: its streams, routes and channels.</summary>
internal sealed class StopState
{
    public Channels Channels;

    public StopState(Stop stop, int number, StationState station, int rank, double ticks)
    {
        VariateBuffer? Times(Distribution? time, string source) => time is null ? null : new(time, ticks, $"{source}.{stop.Station.Name}.{stop.Class.Name}");

        (Number, Station, Rank) = (number, station, rank);
        (IsClosed, IsHome) = (stop.Class.IsClosed, stop == stop.Class.Home);
        Away = IsHome ? 0 : 1;
        Renews = stop.Renews;
        Service = Times(stop.Service, "service")!;
        Arrivals = Times(stop.Arrivals, "arrivals");
        Patience = Times(stop.Patience, "patience");
        Routing = stop.Routes.Count > 1 ? new(new RouteChoice(stop.Routes), 1, $"routing.{stop.Station.Name}.{stop.Class.Name}") : null;
        Routes = new StopState?[stop.Routes.Count];
        Held = new int[stop.Routes.Count];
    }

    public int Number { get; }

    public StationState Station { get; }

    /// <summary>Its place in the station's order of priority, from 0.</summary>
    public int Rank { get; }

    public bool IsClosed { get; }

    public bool IsHome { get; }

    /// <summary>1, or 0 if a job here is where it was at the start.</summary>
    public int Away { get; }

    /// <inheritdoc cref="Stop.Renews"/>
    public bool Renews { get; }

    public VariateBuffer Service { get; }

    public VariateBuffer? Arrivals { get; }

    public VariateBuffer? Patience { get; }

    /// <summary>Null where there is one route.</summary>
    public VariateBuffer? Routing { get; }

    /// <summary>Where each route leads; null for out of the network.</summary>
    public StopState?[] Routes { get; }

    /// <summary>How many jobs are blocked on each route.</summary>
    public int[] Held { get; }

    /// <summary>At a sharing station, its jobs in service.</summary>
    public int Sharers { get; set; }

    /// <summary>At a sharing station, the servers that those jobs lack, as a level.</summary>
    public long Shortfall { get; set; }

    public void Start(StreamKey key)
    {
        Service.Start(key);
        Arrivals?.Start(key);
        Patience?.Start(key);
        Routing?.Start(key);
        Array.Clear(Held);
        (Sharers, Shortfall) = (0, 0);
    }
}
