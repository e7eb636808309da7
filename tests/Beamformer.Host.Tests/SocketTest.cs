using Beamformer.Dsp.Synthesis;
using Beamformer.Host.Configuration;
using Beamformer.Host.Serving;
using Beamformer.Host.Sockets;

namespace Beamformer.Host.Tests;

/// <summary>A service with both sockets open, on an array that faces east so that the mounting shows.</summary>
public abstract class SocketTest : IAsyncLifetime
{
    private const string Config = """
        { "version": 1, "name": "Test, east", "band": { "minHz": 1.7e9, "maxHz": 2.2e9 }, "array": { "radiusM": 0.15, "subdivisions": 3, "mounting": { "headingDeg": 90 } } }
        """;

    private protected TestService Running { get; private set; } = null!;

    private protected ApiClient Api => Running.Api;

    private protected LineClient Scpi { get; private set; } = null!;

    private protected LineClient Rotctld { get; private set; } = null!;

    public async ValueTask InitializeAsync()
    {
        Running = await TestService.Start(
            ArraySetup.Parse(Config, "test"),
            new ServiceOptions
            {
                Sockets = new SocketSettings { ScpiPort = 0, RotctldPorts = [0] },
                Time = new PatientClock(),
            }
        );
        (Scpi, Rotctld) = (Connect("SCPI"), Connect("rotctld"));
    }

    public async ValueTask DisposeAsync()
    {
        await Running.DisposeAsync();
        Scpi.Dispose();
        Rotctld.Dispose();
        GC.SuppressFinalize(this);
    }

    private protected LineClient Connect(string protocol) => new(Running.PortOf(protocol));

    private protected Task<(int Phase, int Attenuation)[]> Chips() => Api.Codes("simulator/elements");

    private protected async Task SeeChipsHold(string command) =>
        Assert.Equal(
            Running
                .Controller.Snapshot.Setup.Solver.Solve(BeamCommand.FromJson(command))
                .Codes.Select(pair => (pair.PhaseCode, pair.AttenuationCode)),
            await Chips()
        );

    private protected async Task SeeChipsSafe() => Assert.All(await Chips(), chip => Assert.Equal(127, chip.Attenuation));

    /// <summary>The service gives up on a slow connection after a second or more. No load on the tests' machine may bring that about.</summary>
    private sealed class PatientClock : TimeProvider
    {
        public override ITimer CreateTimer(TimerCallback callback, object? state, TimeSpan dueTime, TimeSpan period) =>
            base.CreateTimer(callback, state, dueTime >= TimeSpan.FromSeconds(1) ? Eventually.Patience : dueTime, period);
    }
}
