using LongRun.Engine.Studies;

namespace LongRun.Grains.Results;

/// <summary>A block's file in replications/: a row for each replication, estimator and interval. It is also the block's checkpoint.</summary>
internal static class ReplicationsPart
{
    public static Task WriteAsync(string path, Block block, BlockResults results)
    {
        var (pairs, rows) = (block.Plan.Cell.Pairs, results.Estimates.Length);
        var (cells, replications, estimators, intervals) = (new int[rows], new int[rows], new string[rows], new string?[rows]);
        int[] numbers = [.. Enumerable.Range(block.FirstReplication, block.Replications)];
        Array.Fill(cells, block.Plan.Number);
        for (var pair = 0; pair < pairs.Count; pair++)
        {
            numbers.CopyTo(replications, pair * numbers.Length);
            Array.Fill(estimators, pairs[pair].Estimator.Text, pair * numbers.Length, numbers.Length);
            Array.Fill(intervals, pairs[pair].Interval?.Text, pair * numbers.Length, numbers.Length);
        }

        return ParquetFile.WriteAsync(
            path,
            [
                new("cell", cells), new("replication", replications), new("estimator", estimators), new("interval", intervals),
                new("estimate", results.Estimates), new("lower", results.Lowers), new("upper", results.Uppers),
                new("verdict", results.Verdicts), new("time", results.Times),
            ]);
    }

    /// <exception cref="InvalidDataException">The file is not this block's whole part.</exception>
    public static async Task<BlockResults> ReadAsync(string path, Block block)
    {
        var columns = await ParquetColumns.ReadAsync(path, "estimate", "time", "lower", "upper", "verdict", "cell", "replication");
        return columns.Select(column => column.Values).ToArray()
            is [double[] estimates, double[] times, double[] lowers, double[] uppers, string[] verdicts, int[] cells, int[] replications]
            && estimates.Length == block.Replications * block.Plan.Cell.Pairs.Count
            && (cells[0], replications[0]) == (block.Plan.Number, block.FirstReplication)
            ? new BlockResults(estimates, times, lowers, uppers, verdicts)
            : throw new InvalidDataException($"{path} does not hold block {block.Number}");
    }
}
