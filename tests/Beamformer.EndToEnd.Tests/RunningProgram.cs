using System.Collections.Concurrent;
using System.Diagnostics;
using System.Globalization;

namespace Beamformer.EndToEnd.Tests;

/// <summary>A child process whose output is collected, and which is killed when the test ends.</summary>
internal sealed class RunningProgram : IDisposable
{
    private readonly Process _process;

    public RunningProgram(IEnumerable<string> commandLine, string? workingFolder = null)
    {
        string[] words = [.. commandLine];
        _process = new Process
        {
            StartInfo = new ProcessStartInfo(words[0], words[1..])
            {
                RedirectStandardOutput = true,
                RedirectStandardError = true,
                WorkingDirectory = workingFolder ?? Repository.Root,
                Environment = { ["LANG"] = "de_DE.UTF-8", ["XDG_STATE_HOME"] = Folder.Root },
            },
        };
        _process.OutputDataReceived += (_, line) => Collect(Out, line.Data);
        _process.ErrorDataReceived += (_, line) => Collect(Error, line.Data);
        _process.Start();
        _process.BeginOutputReadLine();
        _process.BeginErrorReadLine();
    }

    /// <summary>The built program, in the same configuration as these tests.</summary>
    public static string Beamformer { get; } =
        Path.Combine(
            Repository.PathOf("src/Beamformer.Host"),
            Path.GetRelativePath(Repository.PathOf("tests/Beamformer.EndToEnd.Tests"), AppContext.BaseDirectory),
            "beamformer"
        );

    public ScratchFolder Folder { get; } = new();

    public ConcurrentQueue<string> Out { get; } = new();

    public ConcurrentQueue<string> Error { get; } = new();

    public static RunningProgram Start(params string[] arguments) => new([Beamformer, .. arguments]);

    /// <summary>The service on a free port, optionally inside a wrapper such as spidev-tap.</summary>
    public static RunningProgram Serve(string[] arguments, params string[] wrapper) =>
        new([.. wrapper, Beamformer, "serve", "--no-warm-up", "--urls", "http://127.0.0.1:0", .. arguments]);

    /// <summary>Runs the built program to a successful end, and returns what it printed.</summary>
    public static Task<string[]> Run(params string[] arguments) => RunOther([Beamformer, .. arguments]);

    public static Task<string[]> RunOther(params string[] commandLine) => RunIn(Repository.Root, commandLine);

    public static async Task<string[]> RunIn(string workingFolder, params string[] commandLine)
    {
        using var program = new RunningProgram(commandLine, workingFolder);
        Assert.True(await program.ExitCode() == 0, string.Join('\n', [.. program.Out, .. program.Error]));
        return [.. program.Out];
    }

    public async Task<string> LineStarting(string prefix)
    {
        string? Find() => Out.FirstOrDefault(line => line.StartsWith(prefix, StringComparison.Ordinal));
        await Eventually.True(() => Find() is not null || _process.HasExited, $"the program prints \"{prefix}\"");
        return Find()?[prefix.Length..] ?? throw new InvalidOperationException($"The program ended early:\n{string.Join('\n', Error)}");
    }

    public async Task<ApiClient> Api() => new(await LineStarting("Listening on "));

    public int Id => _process.Id;

    /// <summary>SIGKILL, at once.</summary>
    public void Kill() => _process.Kill();

    public Task Signal(string name) => RunOther("sh", "-c", $"kill -s {name} {_process.Id.ToString(CultureInfo.InvariantCulture)}");

    public async Task<int> ExitCode(int patienceMinutes = 3)
    {
        await _process.WaitForExitAsync().WaitAsync(TimeSpan.FromMinutes(patienceMinutes));
        return _process.ExitCode;
    }

    public void Dispose()
    {
        _process.Kill(entireProcessTree: true);
        _process.WaitForExit();
        _process.Dispose();
        Folder.Dispose();
    }

    private static void Collect(ConcurrentQueue<string> lines, string? line)
    {
        if (line is not null)
        {
            lines.Enqueue(line);
        }
    }
}
