using System.Net;
using System.Runtime.InteropServices;

namespace Soak;

/// <summary>
/// The service, a relay and an emulated controller on free loopback ports. Every frame that the controller latches is checked.
/// </summary>
internal sealed class Rig : IDisposable
{
    private readonly Tally _tally;
    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("beamformer-soak-");
    private readonly System.Collections.Concurrent.ConcurrentStack<IDisposable> _parts = new();
    private volatile string _lastFrame = "";
    private long _beamsLatched;

    private Rig(Tally tally) => _tally = tally;

    public Frames Frames { get; } = new();

    public Relay Relay { get; private set; } = null!;

    public Child Service { get; private set; } = null!;

    public IPEndPoint Http { get; private set; } = null!;

    public IPEndPoint Scpi { get; private set; } = null!;

    public IPEndPoint Rotctld { get; private set; } = null!;

    public string LastFrame => _lastFrame;

    /// <summary>How many frames were not the safe one.</summary>
    public long BeamsLatched => Volatile.Read(ref _beamsLatched);

    public static async Task<Rig> StartAsync(Tally tally)
    {
        var rig = new Rig(tally);
        try
        {
            await rig.OpenAsync();
            return rig;
        }
        catch
        {
            rig.Dispose();
            throw;
        }
    }

    public void Dispose()
    {
        while (_parts.TryPop(out var part))
        {
            part.Dispose();
        }

        _folder.Refresh();
        if (_folder.Exists)
        {
            _folder.Delete(recursive: true);
        }
    }

    private async Task OpenAsync()
    {
        Own(PosixSignalRegistration.Create(PosixSignal.SIGTERM, _ => Dispose()));
        var emulator = Own(new Child(["emulate", "--config", Config("""{ "kind": "simulated" }"""), "--tcp-port", "0"], Check, _ => { }));
        Relay = Own(new Relay(int.Parse(await emulator.AfterAsync("127.0.0.1:"), null), _tally));
        var config = Config($$"""{ "kind": "tcp", "host": "127.0.0.1", "port": {{Relay.Port}}, "watchdogMs": 5000 }""");
        Service = Own(
            new Child(
                [
                    "serve",
                    "--config",
                    config,
                    "--state-dir",
                    Path.Combine(_folder.FullName, "state"),
                    "--urls",
                    "http://127.0.0.1:0",
                    "--scpi-port",
                    "0",
                    "--rotctld-port",
                    "0",
                ],
                _ => { },
                CheckLog
            )
        );
        Http = IPEndPoint.Parse(await Service.AfterAsync("Listening on http://"));
        Scpi = IPEndPoint.Parse(await Service.AfterAsync("SCPI on "));
        Rotctld = IPEndPoint.Parse(await Service.AfterAsync("rotctld on "));
    }

    private T Own<T>(T part)
        where T : IDisposable
    {
        _parts.Push(part);
        return part;
    }

    private void Check(string frame)
    {
        _tally.Count("frames checked");
        if (!Frames.IsRight(frame))
        {
            _tally.Count(Tally.WrongFrames);
            _tally.Fail($"A wrong frame: {frame}");
        }

        Interlocked.Add(ref _beamsLatched, frame == Frames.Safe ? 0 : 1);
        _lastFrame = frame;
    }

    private void CheckLog(string line)
    {
        if (line.Contains("Exception"))
        {
            _tally.Fail($"The service logged: {line}");
        }
    }

    // One chain, so that a frame is latched whole and no half-way state is right.
    private string Config(string link)
    {
        var path = Path.Combine(_folder.FullName, $"{_parts.Count}.json");
        File.WriteAllText(
            path,
            $$"""
            {
              "version": 1, "band": { "minHz": 1.7e9, "maxHz": 2.2e9 }, "array": { "radiusM": {{Frames.RadiusM}}, "subdivisions": {{Frames.Subdivisions}} },
              "links": { "rack": {{link}} },
              "banks": [{ "link": "rack", "select": 0, "parts": ["generic-phase-8", "generic-attenuator-7"], "elements": "all" }]
            }
            """
        );
        return path;
    }
}
