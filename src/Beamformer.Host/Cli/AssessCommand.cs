using System.CommandLine;
using System.Text.Json;
using System.Text.Json.Nodes;
using Beamformer.Dsp;
using Beamformer.Dsp.Design;
using Beamformer.Dsp.Formats;
using Beamformer.Dsp.Synthesis;
using Beamformer.Hardware.Configuration;
using Beamformer.Host.Configuration;
using Beamformer.Host.Plots;
using Beamformer.Host.Views;

namespace Beamformer.Host.Cli;

internal sealed class AssessCommand : Verb
{
    private readonly Dictionary<string, Option<string>> _bySetting = [];
    private readonly Option<string> _config;
    private readonly Option<string> _versus;
    private readonly CalibrationOption _calibration;
    private readonly BeamOptions _beam;
    private readonly Option<string> _plot;
    private readonly Option<bool> _json;

    public AssessCommand()
        : base(
            "assess",
            "Predict an array's coverage, the cost of its bits, and its yield under errors. No hardware is touched.",
            "assess --config sphere.json --plot sphere.png",
            "assess --order 5 --sidelobe -25 --sidelobe-limit -20 --phase-error 10 --gain-error 1",
            "assess --config dome.json --versus sphere.json --min-elevation 10"
        )
    {
        _config = Adding(ConfigOption());
        _versus = Adding(Text("--versus", "FILE", "A second configuration, to set beside the first."));
        _calibration = new CalibrationOption(this);
        _beam = new BeamOptions(this);
        Setting(
            "minElevationDeg",
            "--min-elevation",
            "DEG",
            "The lowest elevation that counts. By default -90, or 0 if no element faces down."
        );
        Setting("stepDeg", "--step", "DEG", "The map's step. By default 10, or more for a large array.");
        Setting("frequencies", "--frequencies", "N", "How many frequencies sample the band. By default 5 to 13.");
        Setting("phaseErrorDeg", "--phase-error", "DEG", "The standard deviation of each channel's phase. By default 5.");
        Setting("gainErrorDb", "--gain-error", "DB", "The standard deviation of each channel's gain. By default 0.5.");
        Setting("deadPercent", "--dead", "PERCENT", "Each element's chance of being dead. By default 2.");
        Setting("sidelobeLimitDb", "--sidelobe-limit", "DB", "The highest sidelobe that passes. By default 3 dB over that of the codes.");
        Setting("lossLimitDb", "--loss-limit", "DB", "The most directivity that an array may lose and pass. By default 1.");
        Setting("trials", "--trials", "N", "How many arrays to draw. By default 1000, or fewer of a large array.");
        Setting("seed", "--seed", "N", "Chooses the errors. By default 1.");
        _plot = Adding(Text("--plot", "FILE.png", "Draw the map, the band, the bits and the yield."));
        _json = Adding(JsonOption());

        void Setting(string key, string name, string helpName, string description) =>
            _bySetting[key] = Adding(Text(name, helpName, description));
    }

    public override async Task RunAsync(ParseResult parsed, Terminal terminal)
    {
        var plotPath = PlotPath(parsed, _plot);
        var settings = SettingsOf(parsed);
        List<ArraySetup> setups = [_calibration.ApplyTo(ArraySetup.Load(parsed.GetValue(_config)), parsed, terminal)];
        if (parsed.GetValue(_versus) is { } otherPath)
        {
            setups.Add(ArraySetup.Load(otherPath));
        }

        // Arrays that share some band are compared in the middle of that.
        var sharedLowHz = setups.Max(setup => setup.File.Band.MinHz);
        var sharedHighHz = setups.Min(setup => setup.File.Band.MaxHz);
        var defaultHz = (sharedLowHz + sharedHighHz) / 2;
        BeamCommand For(ArraySetup setup, BeamCommand command) =>
            sharedLowHz > sharedHighHz && command.FrequencyHz == defaultHz
                ? command with
                {
                    FrequencyHz = setup.File.Band.MiddleHz,
                }
                : command;

        var reports = await _beam.UseAsync(
            parsed,
            command => Task.FromResult(Assess(setups, settings, setup => For(setup, command), terminal)),
            defaultHz
        );
        foreach (var report in reports)
        {
            var warnings = report.ArrayWarnings.Concat(report.Assessment.Warnings);
            terminal.Warn(warnings.Select(warning => reports.Count > 1 ? $"{report.Name}: {warning}" : warning));
        }

        if (parsed.GetValue(_json))
        {
            WriteJson(terminal, reports);
        }
        else
        {
            AssessmentText.Write(terminal, reports);
        }

        if (plotPath is not null)
        {
            UserFiles.Write(plotPath, AssessmentPlot.Png(reports));
        }
    }

    /// <summary>The second array is held to the first one's sky and limit, or their figures could not be compared.</summary>
    private static List<AssessmentReport> Assess(
        List<ArraySetup> setups,
        AssessmentSettings settings,
        Func<ArraySetup, BeamCommand> commandFor,
        Terminal terminal
    )
    {
        var progress = new DesignProgressLines(terminal);
        var reports = new List<AssessmentReport>();
        foreach (var setup in setups)
        {
            var report = AssessmentReport.Of(setup, settings with { Command = commandFor(setup) }, progress.Report, CancellationToken.None);
            reports.Add(report);
            settings = settings with
            {
                MinElevationDeg = report.Assessment.Coverage.MinElevationDeg,
                SidelobeLimitDb = report.Assessment.SidelobeLimitDb,
            };
        }

        return reports;
    }

    private static void WriteJson(Terminal terminal, List<AssessmentReport> reports)
    {
        static JsonNode NodeOf(AssessmentReport report) => JsonSerializer.SerializeToNode(report, JsonFormat.Options)!;

        var json = NodeOf(reports[0]);
        if (reports is [_, var other])
        {
            json["versus"] = NodeOf(other);
        }

        terminal.Out.WriteLine(json.ToJsonString(JsonFormat.Options));
    }

    private AssessmentSettings SettingsOf(ParseResult parsed)
    {
        double? NumberOf(string key) => Number(parsed, _bySetting[key]);
        int? WholeOf(string key) => Whole(parsed, _bySetting[key], int.MinValue, int.MaxValue);

        var defaults = new AssessmentSettings();
        var settings = new AssessmentSettings
        {
            MinElevationDeg = NumberOf("minElevationDeg"),
            StepDeg = NumberOf("stepDeg"),
            Frequencies = WholeOf("frequencies"),
            PhaseErrorDeg = NumberOf("phaseErrorDeg") ?? defaults.PhaseErrorDeg,
            GainErrorDb = NumberOf("gainErrorDb") ?? defaults.GainErrorDb,
            DeadPercent = NumberOf("deadPercent") ?? defaults.DeadPercent,
            SidelobeLimitDb = NumberOf("sidelobeLimitDb"),
            LossLimitDb = NumberOf("lossLimitDb") ?? defaults.LossLimitDb,
            Trials = WholeOf("trials"),
            Seed = WholeOf("seed") ?? defaults.Seed,
        };
        try
        {
            settings.Validate();
            return settings;
        }
        catch (InvalidInputException error)
        {
            throw new InvalidInputException(_bySetting[error.Place].Name, error.Problem);
        }
    }
}
