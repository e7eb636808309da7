using System.Collections.Concurrent;
using Beamformer.Dsp.Quantization;
using Beamformer.Hardware.Controller;
using Beamformer.Hardware.Links;

namespace Beamformer.Hardware.Tests;

/// <summary>An emulated controller and its chips on the far end of a cable. Making another on the same port is a reboot.</summary>
internal sealed class PtyController : IDisposable
{
    private readonly CancellationTokenSource _stop = new();
    private readonly Thread _thread;

    public PtyController(Wiring wiring, string link, string port)
    {
        Simulator = new Simulator(wiring, wiring.Links.Where(other => other.Name == link));
        var server = new ControllerServer(new EmulatedController(Simulator.BusOf(link), () => Latched.Enqueue(Simulator.Codes())));
        var channel = SerialPorts.Open(port, 1_000_000, dtr: false);
        _thread = new Thread(() =>
        {
            using (channel)
            {
                try
                {
                    server.Serve(channel, _stop.Token);
                }
                catch (LinkException)
                {
                    // Unplugged.
                }
            }
        });
        _thread.Start();
    }

    public Simulator Simulator { get; }

    public ConcurrentQueue<ChannelCodes[]> Latched { get; } = new();

    public void Dispose()
    {
        if (!_stop.IsCancellationRequested)
        {
            _stop.Cancel();
            _thread.Join();
        }
    }
}
