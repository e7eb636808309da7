using Beamformer.Hardware.Configuration;

namespace Beamformer.Host.Cli;

/// <summary>Copies a scan's log from the service to a file as it grows, so that the file can be longer than the service's ring.</summary>
internal sealed class ScanLogFile(string path, ServiceClient client, Terminal terminal) : IDisposable
{
    // Opened now, so that a bad path is found before the scan starts, but emptied only later, so that a refused scan spares an old log.
    private readonly StreamWriter _file = UserFiles.OpenWrite(path);
    private long? _nextStep;

    public async Task CatchUpAsync(long scanId)
    {
        var text = await client.GetTextAsync($"scan/log?id={scanId}&from={_nextStep ?? 0}");
        var rows = text[(text.IndexOf('\n') + 1)..];
        if (_nextStep is null)
        {
            if (_file.BaseStream is { CanSeek: true, Length: > 0 })
            {
                _file.BaseStream.SetLength(0);
            }

            await _file.WriteAsync(text[..^rows.Length]);
        }

        await _file.WriteAsync(rows);
        if (rows.StartsWith('#'))
        {
            terminal.Warn([rows[2..rows.IndexOf('\n')]]);
        }

        var lastRow = rows[(rows.AsSpan().TrimEnd('\n').LastIndexOf('\n') + 1)..];
        _nextStep = long.TryParse(lastRow.Split(',')[0], out var last) ? last + 1 : _nextStep ?? 0;
    }

    public void Dispose() => _file.Dispose();
}
