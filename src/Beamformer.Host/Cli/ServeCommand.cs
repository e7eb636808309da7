using System.CommandLine;
using System.Net.Sockets;
using Beamformer.Dsp;
using Beamformer.Hardware.Instruments;
using Beamformer.Host.Configuration;
using Beamformer.Host.Contracts;
using Beamformer.Host.Control;
using Beamformer.Host.Measuring;
using Beamformer.Host.Operations;
using Beamformer.Host.Refusals;
using Beamformer.Host.Serving;

namespace Beamformer.Host.Cli;

internal sealed class ServeCommand : Verb
{
    private readonly Option<string> _config;
    private readonly Option<bool> _simulate;
    private readonly Option<bool> _realtime;
    private readonly Option<bool> _noWarmUp;
    private readonly Option<bool> _allowCalibrationInZones;
    private readonly AccessOptions _access;
    private readonly Option<string> _busLog;
    private readonly Option<string> _stateDirectory;
    private readonly SocketOptions _sockets;
    private readonly Option<string[]> _instruments;

    public ServeCommand()
        : base(
            "serve",
            "Run the service that owns the array. It starts safe, and goes safe when it is stopped.",
            "serve --config hw-config/bench-12-spi.json --simulate",
            "serve --urls http://127.0.0.1:8080"
        )
    {
        _config = Adding(ConfigOption());
        _simulate = Adding(SimulateOption());
        _access = new AccessOptions(this);
        _stateDirectory = Adding(
            Text("--state-dir", "DIR", "Where presets, calibrations and disabled elements are kept. By default ~/.local/state/beamformer.")
        );
        _realtime = Adding(
            new Option<bool>("--realtime") { Description = "Ask Linux for real-time priority for the thread that steps scans." }
        );
        _noWarmUp = Adding(
            new Option<bool>("--no-warm-up") { Description = "Save the seconds of processor time that make the first commands quick." }
        );
        _allowCalibrationInZones = Adding(
            new Option<bool>(ZonePermission.Flag) { Description = "Let calibrations, surveys and walk radiate into the keep-out zones." }
        );
        _busLog = Adding(BusLog.Option());
        _sockets = new SocketOptions(this);
        _instruments = Adding(
            new Option<string[]>("--instrument")
            {
                HelpName = "NAME=URL",
                Description = "Names an instrument, as in vna=nanovna2:///dev/ttyACM0. A serial one must be named. May be repeated.",
            }
        );
    }

    public override async Task RunAsync(ParseResult parsed, Terminal terminal)
    {
        var setup = ArraySetup.Load(parsed.GetValue(_config));
        var stateDirectory = parsed.GetValue(_stateDirectory);
        Require.That(
            stateDirectory is not "" && !File.Exists(stateDirectory),
            _stateDirectory.Name,
            "this is not a folder; name one, which need not exist yet."
        );
        var (urls, access) = _access.Read(parsed, terminal);
        using var busLog = BusLog.Open(parsed.GetValue(_busLog), terminal);
        var options = new ServiceOptions
        {
            Sockets = _sockets.Read(parsed),
            Instruments = InvalidInputException.Within(_instruments.Name, () => Named(parsed.GetValue(_instruments) ?? [])),
            Simulate = parsed.GetValue(_simulate),
            AllowCalibrationInZones = parsed.GetValue(_allowCalibrationInZones),
            BusLog = busLog is null ? null : busLog.Write,
            StateDirectory = stateDirectory,
            Urls = urls,
            Access = access,
        };
        terminal.Warn(setup.Warnings);

        await using var app = Service.Build(setup, options);

        using var stop = new StopSignals();
        stop.Token.Register(app.Lifetime.StopApplication);
        if (!await StartAsync(app))
        {
            return;
        }

        var controller = app.Services.GetRequiredService<ArrayController>();
        if (parsed.GetValue(_realtime) && await controller.RequestRealtimeAsync() is { } refusal)
        {
            terminal.Warn([refusal]);
        }

        // The configuration's own warnings have been given already.
        var status = app.Services.GetRequiredService<StatusOperations>().Read();
        terminal.Warn(status.Warnings.Except(setup.Warnings));
        SocketOptions.Announce(terminal, app.Services.GetRequiredService<SocketServers>().Listening);
        if (ZoneText.Summary(StatusResponse.Of(status)) is { } zones)
        {
            await terminal.Error.WriteLineAsync($"Keep-out zones: {zones}.");
        }

        Announce(terminal, status.Snapshot, app.Urls);
        using var systemd = SystemdReporter.StartIfAsked(controller, terminal, app.Lifetime.ApplicationStopping);
        if (!parsed.GetValue(_noWarmUp))
        {
            // Not awaited, so that stopping never waits for it.
            _ = app.Services.GetRequiredService<WarmUp>().RunAsync(app.Lifetime.ApplicationStopping);
        }

        await app.WaitForShutdownAsync();
        if (app.Services.GetRequiredService<ArrayLifetime>().ShutdownFault is { } fault)
        {
            throw new ServiceFaultException($"The service has stopped, but the array may not be safe. {fault}");
        }

        await terminal.Error.WriteLineAsync("Stopped. The array is safe.");
    }

    private static NamedInstrument[] Named(string[] entries)
    {
        var pairs = Array.ConvertAll(entries, entry => entry.Split('=', 2));
        Require.That(
            pairs.All(pair => pair.Length == 2 && NamedInstruments.IsName(pair[0])),
            "",
            "write it like vna=nanovna2:///dev/ttyACM0."
        );
        Require.That(pairs.DistinctBy(pair => pair[0]).Count() == pairs.Length, "", "a name is given twice; give each once.");
        return Array.ConvertAll(pairs, pair => NamedInstruments.Checked(pair[0], pair[1]));
    }

    private static async Task<bool> StartAsync(WebApplication app)
    {
        try
        {
            await app.StartAsync();
            return true;
        }
        catch (Exception error) when (error is IOException or SocketException)
        {
            throw new ServiceFaultException(
                $"Cannot listen: {error.Message.TrimEnd('.')}. Stop what is using the address, or choose another with --urls."
            );
        }
        catch (OperationCanceledException)
        {
            await app.StopAsync();
            return false;
        }
    }

    private static void Announce(Terminal terminal, ArraySnapshot snapshot, ICollection<string> urls)
    {
        var links = snapshot.Hardware.Links;
        var reality =
            links.All(link => link.Simulated) ? "simulated"
            : links.Any(link => link.Simulated) ? "partly real"
            : "real hardware";
        terminal.Out.WriteLine($"{snapshot.Setup.Name}: {snapshot.Setup.Array.Count} elements, {snapshot.Setup.File.Band}, {reality}.");
        foreach (var url in urls)
        {
            terminal.Out.WriteLine($"Listening on {url}");
        }

        terminal.Error.WriteLine(
            links.All(link => link.Up)
                ? "Open that address for the console. The array is safe until it is steered. Ctrl-C makes it safe again and stops."
                : $"warning: {snapshot.Hardware.LastFault} Commands are refused until it connects."
        );
    }
}
