using Beamformer.Hardware.Instruments;
using Beamformer.Host.Control;
using Beamformer.Host.Refusals;

namespace Beamformer.Host.Measuring;

/// <summary>The simulated analyser and positioner, whose sockets open only once someone asks for them.</summary>
internal sealed class SimulatedInstruments(ArrayController controller) : IDisposable
{
    private const string Scheme = "sim://";

    private readonly Lock _opening = new();
    private SimulatedBench? _bench;

    public SimulatedBench Bench
    {
        get
        {
            lock (_opening)
            {
                return _bench ??= controller.Simulator is { IsWhole: true } simulator
                    ? new SimulatedBench(controller.Snapshot.Setup.Array, simulator)
                    : throw new NotFoundException(
                        "Only a wholly simulated array has simulated instruments. Start the service with --simulate."
                    );
            }
        }
    }

    /// <summary>The address to connect to, and the bench if that is where it leads.</summary>
    public (string Url, SimulatedBench? Bench) Resolve(string url) =>
        url switch
        {
            Scheme => (Bench.AnalyserUrl, Bench),
            $"{Scheme}power" => (Bench.PowerMeterUrl, Bench),
            _ => (
                url,
                Uri.TryCreate(url, UriKind.Absolute, out var parsed) && parsed.IsLoopback && parsed.Port == _bench?.AnalyserPort
                    ? _bench
                    : null
            ),
        };

    public void Dispose() => _bench?.Dispose();
}
