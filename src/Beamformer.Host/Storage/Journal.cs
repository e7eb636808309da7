using System.Text.Json;
using System.Threading.Channels;
using Beamformer.Dsp.Formats;

namespace Beamformer.Host.Storage;

/// <param name="Version">Of the format.</param>
/// <param name="Number">Rises by one with each entry, also across restarts.</param>
/// <param name="At">In UTC.</param>
/// <param name="Source">The front door and client, such as "SCPI 10.0.0.7".</param>
/// <param name="What">In words.</param>
internal sealed record JournalEntry(int Version, long Number, DateTime At, string Source, string What);

/// <summary>Who commanded what, and when. It is bounded in memory and on disk, and recording never waits for the disk.</summary>
internal sealed partial class Journal : BackgroundService
{
    public const int MaxEntries = 5000;

    private const int Version = 1;
    private const int MaxTextLength = 400;
    private const long MaxFileBytes = 4 << 20;

    private static readonly JsonSerializerOptions OneLine = new(JsonFormat.Options) { WriteIndented = false };

    private readonly Queue<JournalEntry> _entries = new();
    private readonly Channel<JournalEntry> _unwritten = Channel.CreateBounded<JournalEntry>(
        new BoundedChannelOptions(MaxEntries) { FullMode = BoundedChannelFullMode.DropOldest }
    );
    private readonly string _path;
    private readonly TimeProvider _time;
    private readonly ILogger _log;
    private long _number;
    private bool _isFailing;

    public Journal(UnitFolder folder, TimeProvider time, ILogger<Journal> log)
    {
        _path = folder.PathOf("journal.jsonl");
        _time = time;
        _log = log;
        Guarded(() =>
            _number = new[] { EarlierPath, _path }
                .Where(File.Exists)
                .Select(path => Read(path, count: 8).LastOrDefault()?.Number ?? 0)
                .DefaultIfEmpty()
                .Max()
        );
    }

    private string EarlierPath => _path + ".1";

    public void Record(string source, string what)
    {
        lock (_entries)
        {
            var entry = new JournalEntry(
                Version,
                ++_number,
                _time.GetUtcNow().UtcDateTime,
                source,
                what.Length > MaxTextLength ? what[..MaxTextLength] + "…" : what
            );
            _entries.Enqueue(entry);
            _unwritten.Writer.TryWrite(entry);
            if (_entries.Count > MaxEntries)
            {
                _entries.Dequeue();
            }
        }
    }

    /// <summary>The newest entries, oldest first. Those from before this start come from the disk.</summary>
    public JournalEntry[] Latest(int count)
    {
        JournalEntry[] recent,
            earlier = [];
        lock (_entries)
        {
            recent = [.. _entries.TakeLast(count)];
        }

        Guarded(() =>
            earlier =
                recent.Length == count
                    ? []
                    : [.. new[] { EarlierPath, _path }.Where(File.Exists).SelectMany(path => Read(path, count + recent.Length))]
        );
        return [.. earlier.Where(entry => recent.Length == 0 || entry.Number < recent[0].Number).Concat(recent).TakeLast(count)];
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        while (!stoppingToken.IsCancellationRequested)
        {
            await _unwritten.Reader.WaitToReadAsync(stoppingToken).AsTask().ContinueWith(_ => { }, TaskScheduler.Default);

            // A moment's wait turns a burst of commands into one write.
            await Task.Delay(TimeSpan.FromMilliseconds(100), stoppingToken).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            Guarded(WritePending);
        }
    }

    /// <summary>A line that a crash cut short is passed over.</summary>
    private static IEnumerable<JournalEntry> Read(string path, int count) =>
        File.ReadLines(path)
            .TakeLast(count)
            .Select(line =>
            {
                try
                {
                    return JsonSerializer.Deserialize<JournalEntry>(line, OneLine);
                }
                catch (JsonException)
                {
                    return null;
                }
            })
            .OfType<JournalEntry>();

    private void WritePending()
    {
        var lines = new List<string>();
        while (lines.Count < MaxEntries && _unwritten.Reader.TryRead(out var entry))
        {
            lines.Add(JsonSerializer.Serialize(entry, OneLine));
        }

        if (lines.Count > 0)
        {
            Directory.CreateDirectory(Path.GetDirectoryName(_path)!);
            if (new FileInfo(_path) is { Exists: true, Length: > MaxFileBytes })
            {
                File.Move(_path, EarlierPath, overwrite: true);
            }

            File.AppendAllLines(_path, _isFailing ? ["", .. lines] : lines);
            _isFailing = false;
        }
    }

    /// <summary>A disk that fails costs the journal its file, and nothing else.</summary>
    private void Guarded(Action action)
    {
        try
        {
            action();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            if (!_isFailing)
            {
                LogUnwritable(error.Message);
            }

            _isFailing = true;
        }
    }

    [LoggerMessage(LogLevel.Warning, "The journal is kept in memory only for now: {Cause}")]
    private partial void LogUnwritable(string cause);
}
