using System.Text.Json.Nodes;

namespace Beamformer.EndToEnd.Tests.Controllers;

/// <summary><c>beamformer emulate</c> with the bench's chips, at the far end of a cable.</summary>
internal sealed class RunningEmulator : IDisposable
{
    private readonly PtyCable _cable = new();
    private readonly ScratchFolder _folder = new();
    private readonly RunningProgram _program;

    public RunningEmulator() =>
        _program = RunningProgram.Start(
            "emulate",
            "--config",
            Bench.SerialConfig(_folder, Port),
            "--link",
            Bench.Link,
            "--port",
            _cable.DevicePath
        );

    public string Port => _cable.HostPath;

    /// <summary>The codes that it printed last, which may lag behind its replies.</summary>
    public (int Phase, int Attenuation)[] Codes => _program.Out.LastOrDefault() is { } line ? ApiClient.CodesIn(JsonNode.Parse(line)!) : [];

    public Task UntilReady() =>
        Eventually.True(() => _program.Error.Any(line => line.StartsWith("Emulating", StringComparison.Ordinal)), "the emulator is ready");

    public void Dispose()
    {
        _program.Dispose();
        _cable.Dispose();
        _folder.Dispose();
    }
}
