namespace LongRun.Engine.Models;

/// <summary>Which feature of a measure's steady-state distribution is wanted.</summary>
internal abstract record Statistic
{
    public static Statistic Mean { get; } = new MeanStatistic();

    /// <summary>The highest power of the values that it averages.</summary>
    public virtual int Order => 1;

    private sealed record MeanStatistic : Statistic
    {
        public override string ToString() => "mean";
    }
}

/// <summary>E(X − EX)ᵏ. Order 2 is the variance.</summary>
internal sealed record CentralMoment(int Order) : Statistic
{
    public const int HighestOrder = 8;

    public override int Order { get; } = Order;

    public override string ToString() => Order == 2 ? "variance" : $"moment:order={Order}";
}

/// <summary>The least value with at least this share of the distribution at or below it.</summary>
internal sealed record Quantile(double Share) : Statistic
{
    public override string ToString() => $"quantile:p={Share}";
}
