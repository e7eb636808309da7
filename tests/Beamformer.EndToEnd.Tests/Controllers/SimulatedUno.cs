using System.Globalization;

namespace Beamformer.EndToEnd.Tests.Controllers;

/// <summary>The real firmware binary under simavr, and the log of its wires.</summary>
internal sealed class SimulatedUno : IDisposable
{
    private readonly ScratchFolder _folder = new();
    private readonly RunningProgram _simulator;

    private SimulatedUno(string simulator, string binary) =>
        _simulator = new RunningProgram([simulator, binary, _folder.PathOf("wires.log")]);

    public string Port { get; private set; } = "";

    /// <summary>Every select period, pin change and reset so far.</summary>
    public (long TimeNs, string Text)[] Events => [.. Log().Where(line => !line.Text.StartsWith("stack", StringComparison.Ordinal))];

    public string[] Wires => [.. Events.Select(line => line.Text)];

    public int DeepestStackBytes =>
        Log()
            .Select(line => line.Text.Split(' '))
            .Where(words => words[0] == "stack")
            .Max(words => int.Parse(words[1], CultureInfo.InvariantCulture));

    public static async Task<SimulatedUno> Start()
    {
        Repository.Program("avr-gcc");
        Repository.Require(File.Exists("/usr/lib/avr/include/avr/io.h"), "avr-libc is not installed");
        Repository.Require(File.Exists("/usr/include/simavr/sim_avr.h"), "libsimavr-dev is not installed");
        var uno = new SimulatedUno(await FirmwareBuild.Make("simulate-uno"), await FirmwareBuild.Make("controller.elf"));
        try
        {
            uno.Port = await uno._simulator.LineStarting("Serial port ");
            return uno;
        }
        catch
        {
            uno.Dispose();
            throw;
        }
    }

    public async Task Reset()
    {
        var resets = Wires.Count(line => line == "reset");
        await _simulator.Signal("USR1");
        await Eventually.True(() => Wires.Count(line => line == "reset") > resets, "the chip resets");
    }

    public void Dispose()
    {
        _simulator.Dispose();
        _folder.Dispose();
    }

    private (long TimeNs, string Text)[] Log()
    {
        // What follows the last newline is still being written.
        var lines = File.ReadAllText(_folder.PathOf("wires.log")).Split('\n')[..^1];
        Assert.DoesNotContain(lines, line => line.Contains("fault", StringComparison.Ordinal) || line.EndsWith('-'));
        return
        [
            .. lines.Select(line => line.Split(' ', 2)).Select(words => (long.Parse(words[0], CultureInfo.InvariantCulture), words[1])),
        ];
    }
}
