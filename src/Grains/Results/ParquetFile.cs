namespace LongRun.Grains.Results;

/// <summary>A Parquet file that appears under its name only when it is whole.</summary>
internal sealed class ParquetFile : IDisposable
{
    /// <summary>For a file written at once. The library makes a dictionary with room for every row of a group, which should fit the cache.</summary>
    private const int RowsInAGroup = 1 << 14;

    private readonly AtomicFile file;
    private readonly ParquetStream parquet;

    public ParquetFile(string path)
    {
        file = new AtomicFile(path);
        parquet = new ParquetStream(file.Stream);
    }

    public static async Task WriteAsync(string path, IReadOnlyList<Column> columns)
    {
        using var file = new ParquetFile(path);
        for (int first = 0, rows = columns[0].Values.Length; first == 0 || first < rows; first += RowsInAGroup)
        {
            await file.parquet.AppendAsync(columns, first..Math.Min(rows, first + RowsInAGroup));
        }

        await file.CommitAsync();
    }

    /// <summary>Adds a row group.</summary>
    public Task AppendAsync(IReadOnlyList<Column> columns) => parquet.AppendAsync(columns, ..);

    public async Task CommitAsync()
    {
        await parquet.FinishAsync();
        file.Commit();
    }

    public void Dispose() => file.Dispose();
}
