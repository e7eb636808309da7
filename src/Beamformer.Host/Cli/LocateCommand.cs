using System.CommandLine;
using Beamformer.Dsp;
using Beamformer.Dsp.Formats;
using Beamformer.Dsp.Geometry;
using Beamformer.Dsp.Locating;
using Beamformer.Dsp.Synthesis;
using Beamformer.Hardware.Configuration;
using Beamformer.Host.Configuration;
using Beamformer.Host.Contracts;
using Beamformer.Host.Plots;
using Beamformer.Host.Views;

namespace Beamformer.Host.Cli;

internal sealed class LocateCommand : Verb
{
    private readonly Argument<string> _recording = new("RECORDING")
    {
        Description = "A .sigmf-meta or .sigmf-collection file, with a channel for each element.",
        Arity = ArgumentArity.ZeroOrOne,
    };
    private readonly Option<string> _config,
        _sources,
        _method,
        _domain,
        _frequency,
        _polarization,
        _keep,
        _plot;
    private readonly CalibrationOption _calibration;
    private readonly Option<bool> _json;
    private readonly SourceActions _actions;
    private readonly InstrumentOptions _instruments;
    private readonly Option<string> _simulatedSource;

    public LocateCommand()
        : base(
            "locate",
            "Find the directions of the sources in a multi-channel recording, or with --vna by sweeping the running service's beam.",
            "locate --config sphere.json capture.sigmf-meta",
            "locate capture.sigmf-collection --sources 2 --plot map.png",
            "locate jammer.sigmf-meta --null",
            "locate jammer.sigmf-meta --sources 1 --keep jammer",
            "locate --vna power://10.0.0.6 --frequency 2GHz --steer"
        )
    {
        Arguments.Add(_recording);
        _config = Adding(ConfigOption());
        _calibration = new CalibrationOption(this);
        _sources = Adding(Text("--sources", "K", "How many sources to find. By default, it is estimated."));
        _method = Adding(
            Text("--method", "METHOD", "beamScan, mvdr, music or leastSquares. By default music, or leastSquares where that fails.")
        );
        _domain = Adding(Text("--domain", "DOMAIN", "narrowband, bins or phaseModes. By default, it is chosen from the recording."));
        _frequency = Adding(Text("--frequency", "F", "The centre frequency, in place of the recording's own."));
        _polarization = Adding(Text("--polarization", "POL", "For polarised elements: theta (the default), phi, rhcp, lhcp, x or y."));
        _plot = Adding(Text("--plot", "FILE.png", "Draw the whole sphere, with the sources marked."));
        _json = Adding(JsonOption());
        _actions = new SourceActions(this);
        _keep = Adding(Text("--keep", "NAME", "Keep each source as a standing null of the running service: NAME, NAME-2 and so on."));
        _instruments = new InstrumentOptions(this, hasPositioner: false);
        _simulatedSource = Adding(InstrumentOptions.ProbeOption("--simulated-source", "With --vna sim://, where the source is."));
    }

    public override async Task RunAsync(ParseResult parsed, Terminal terminal)
    {
        _actions.Validate(parsed);
        if (parsed.GetValue(_keep) is { } name)
        {
            StandingNullRules.CheckName(name, _keep.Name);
            var changesBeam = parsed.GetValue<bool>("--steer") || parsed.GetValue<bool>("--null");
            Require.That(!changesBeam, _keep.Name, "this cannot be combined with --steer or --null; give one of the three.");
        }

        Require.That(
            _instruments.IsGiven(parsed) != parsed.GetValue(_recording) is not null,
            "",
            "give either a recording, or an instrument with --vna."
        );
        if (_instruments.IsGiven(parsed))
        {
            await SearchAsync(parsed, terminal);
            return;
        }

        var plotPath = PlotPath(parsed, _plot);
        var polarization = Named<Polarization>(parsed, _polarization);
        var options = new LocateOptions
        {
            Sources = Whole(parsed, _sources, 1, Limits.MaxSources),
            Method = Named<LocateMethod>(parsed, _method),
            Domain = Named<LocateDomain>(parsed, _domain),
            Polarization = polarization ?? default,
            FrequencyHz = parsed.GetValue(_frequency) is { } frequency ? FrequencyText.Parse(frequency, _frequency.Name) : null,
        };
        var array = _calibration.ApplyTo(ArraySetup.Load(parsed.GetValue(_config)), parsed, terminal).ReceivingArray;
        var path = parsed.GetRequiredValue(_recording);
        var result = SourceLocator.Locate(array, SigMfRecording.Open(path, UserFiles.OpenRead), options);
        var report = LocateReport.Of(result, array.Mounting);
        if (plotPath is not null)
        {
            UserFiles.Write(
                plotPath,
                LocatePlot.Png(LocateReport.GridOf(result.Map), report.Sources, $"{Path.GetFileName(path)}: {How(report)}")
            );
        }

        terminal.Warn(report.Warnings);
        await terminal.Out.WriteLineAsync(parsed.GetValue(_json) ? JsonFormat.Write(report) : Describe(report));
        await KeepAsync(parsed, report.Sources, terminal);
        await _actions.ApplyAsync(
            parsed,
            [.. result.Sources.Select(source => source.Direction)],
            result.FrequencyHz,
            terminal,
            polarization
        );
    }

    private async Task SearchAsync(ParseResult parsed, Terminal terminal)
    {
        var misplaced = new[] { _method, _domain, _plot }.FirstOrDefault(option => parsed.GetValue(option) is not null);
        Require.That(misplaced is null, misplaced?.Name ?? "", "this is for a recording; remove it.");
        Require.That(!_calibration.IsGiven(parsed), _calibration.Name, "the service uses its own; remove this.");
        var (frequencyHz, polarization) = (
            FrequencyText.Parse(Required(parsed, _frequency, "2GHz"), _frequency.Name),
            Named<Polarization>(parsed, _polarization)
        );
        var wanted = new Measuring.LocateRequest(
            frequencyHz,
            Whole(parsed, _sources, 1, Limits.MaxSources) ?? 1,
            polarization,
            InstrumentOptions.Probe(parsed, _simulatedSource)
        );
        using var client = new ServiceClient(parsed.GetValue(_actions.Url));
        var wasActive = (await client.SendAsync<StatusResponse>(HttpMethod.Get, "status")).State == "active";
        var sources = (await InstrumentOptions.RunAsync(client, _instruments.Request(parsed) with { Locate = wanted }, terminal)).Sources!;
        await terminal.Out.WriteLineAsync(
            parsed.GetValue(_json)
                ? JsonFormat.Write(new { Sources = sources, FrequencyHz = frequencyHz })
                : string.Join('\n', Lines(sources))
        );
        await KeepAsync(parsed, sources, terminal);
        await _actions.ApplyAsync(
            parsed,
            [.. sources.Select(source => Direction.FromAngles(source.ThetaDeg, source.PhiDeg))],
            frequencyHz,
            terminal,
            polarization,
            wasActive
        );
    }

    private async Task KeepAsync(ParseResult parsed, IReadOnlyList<SourceView> sources, Terminal terminal)
    {
        if (parsed.GetValue(_keep) is not { } name)
        {
            return;
        }

        Require.That(sources.Count > 0, _keep.Name, "no source was found, so no null was kept.");
        using var client = new ServiceClient(parsed.GetValue(_actions.Url));
        foreach (var (index, source) in sources.Index())
        {
            var wanted = new PatternNull { ThetaDeg = source.ThetaDeg, PhiDeg = source.PhiDeg };
            var numbered = index == 0 ? name : $"{name}-{index + 1}";
            await terminal.Error.WriteLineAsync(await NullCommands.KeepAsync(client, numbered, wanted, terminal));
        }
    }

    private static string How(LocateReport report) =>
        $"{JsonFormat.NameOf(report.Method)} ({JsonFormat.NameOf(report.Domain)}) at {FrequencyText.Format(report.FrequencyHz, 6)}";

    private static string Describe(LocateReport report) =>
        string.Join(
            '\n',
            [$"{report.Sources.Count} {(report.Sources.Count == 1 ? "source" : "sources")} by {How(report)}", .. Lines(report.Sources)]
        );

    private static IEnumerable<string> Lines(IEnumerable<SourceView> sources) =>
        sources.Select(
            (source, index) =>
                FormattableString.Invariant(
                    $"{index + 1, 2}  theta {source.ThetaDeg, 6:0.00}°  phi {source.PhiDeg, 6:0.00}°  azimuth {source.AzimuthDeg, 6:0.00}°  elevation {source.ElevationDeg, 6:0.00}°  {source.PowerDb, 6:0.0} dB"
                )
        );
}
