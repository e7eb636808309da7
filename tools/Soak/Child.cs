using System.Collections.Concurrent;
using System.Diagnostics;

namespace Soak;

/// <summary>The built program, which never outlives the soak.</summary>
internal sealed class Child : IDisposable
{
    private const int MaxLinesKept = 50;

    // tools/Soak/bin/CONFIGURATION/FRAMEWORK has its twin under src/Beamformer.Host.
    private static readonly DirectoryInfo Own = new(AppContext.BaseDirectory);
    private static readonly string Program = Path.GetFullPath(
        $"../../../../../src/Beamformer.Host/bin/{Own.Parent!.Name}/{Own.Name}/beamformer",
        Own.FullName
    );

    private readonly Process _process;
    private readonly ConcurrentQueue<string> _firstLines = new();

    public Child(string[] arguments, Action<string> onOutput, Action<string> onError)
    {
        _process = Process.Start(new ProcessStartInfo(Program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true })!;
        Follow(_process.StandardOutput, onOutput);
        Follow(_process.StandardError, onError);
    }

    public double ResidentMb
    {
        get
        {
            _process.Refresh();
            return _process.WorkingSet64 / 1e6;
        }
    }

    public int Handles => _process.HandleCount;

    /// <summary>What follows this text in one of the first lines that it prints.</summary>
    public async Task<string> AfterAsync(string text)
    {
        string? Find() => _firstLines.FirstOrDefault(line => line.Contains(text));
        await Patience.UntilAsync(() => Task.FromResult(Find() is not null || _process.HasExited), $"the program prints \"{text}\"");
        return Find()?.Split(text)[^1]
            ?? throw new InvalidOperationException($"The program ended early:\n{string.Join('\n', _firstLines)}");
    }

    /// <summary>Sends SIGTERM, and gives the exit code.</summary>
    public async Task<int> StopAsync()
    {
        using var kill = Process.Start("sh", ["-c", $"kill -s TERM {_process.Id}"]);
        await _process.WaitForExitAsync().WaitAsync(Patience.Limit);
        return _process.ExitCode;
    }

    public void Dispose()
    {
        _process.Kill();
        _process.WaitForExit();
    }

    // On a thread of its own, since the emulator waits for its line to be taken before it acknowledges.
    private void Follow(StreamReader reader, Action<string> onLine) =>
        new Thread(() =>
        {
            for (var count = 0; reader.ReadLine() is { } line; count++)
            {
                if (count < MaxLinesKept)
                {
                    _firstLines.Enqueue(line);
                }

                onLine(line);
            }
        })
        {
            IsBackground = true,
        }.Start();
}
