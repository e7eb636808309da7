using System.CommandLine;
using Beamformer.Dsp;
using Beamformer.Dsp.Formats;
using Beamformer.Hardware.Configuration;
using Beamformer.Host.Configuration;
using Beamformer.Host.Contracts;

namespace Beamformer.Host.Cli.Calibrate;

/// <summary>Writes what a calibration has learnt as files that a configuration can name, and such a configuration.</summary>
internal sealed class ExportCommand : ClientVerb
{
    private const double DefaultStepDeg = 3;

    private readonly Argument<string> _id = new("id")
    {
        Description = "A calibration's number. By default, the one that was last made active.",
        Arity = ArgumentArity.ZeroOrOne,
    };
    private readonly Option<string> _config;
    private readonly CalibrationOption _calibration;
    private readonly Option<string> _out;
    private readonly Option<string> _step;

    public ExportCommand()
        : base(
            "export",
            "Write the learnt embedded patterns and state tables, and a configuration that uses them.",
            "calibrate export --config sphere.json --out learnt",
            "calibrate export --config sphere.json --calibration survey.json --out learnt"
        )
    {
        Arguments.Add(_id);
        _config = Adding(ConfigOption());
        _calibration = new CalibrationOption(this);
        _out = Adding(Text("--out", "FOLDER", "A new folder for the files."));
        _step = Adding(Text("--step", "DEG", $"The patterns' step in θ and φ, from 1 to 15. By default {DefaultStepDeg}."));
    }

    protected override async Task RunAsync(ServiceClient client, ParseResult parsed, Terminal terminal)
    {
        var folder = Required(parsed, _out, "learnt");
        Require.That(!Path.Exists(folder), folder, "this exists already; name a new folder.");
        var thetaSteps = 180 / Require.InRange(Number(parsed, _step) ?? DefaultStepDeg, 1, 15, _step.Name);
        Require.That(double.IsInteger(thetaSteps), _step.Name, "this must divide 180; try 2, 3 or 5.");
        Require.That(
            parsed.GetValue(_id) is null || !_calibration.IsGiven(parsed),
            _calibration.Name,
            "give either this or a calibration's number."
        );

        var configuration = new ExportedConfiguration(parsed.GetValue(_config));

        // A coarser grid is refined by Fourier series when it is read, which would spread a model element's jump at the poles.
        Require.That(
            configuration.Setup.Array.IsPolarised || thetaSteps >= 180 / DefaultStepDeg,
            _step.Name,
            $"model elements need {DefaultStepDeg} or less; leave this out."
        );
        if (parsed.GetValue(_config) is null)
        {
            if (!_calibration.IsGiven(parsed))
            {
                await RequireServedAsync(client, configuration.Setup);
            }

            terminal.Warn([
                $"No --config is given, so this takes the built-in array, {Spelling.Quoted(configuration.Setup.Name)}, with its elements and wiring. If another was calibrated, give its file.",
            ]);
        }

        var file = _calibration.Read(parsed) ?? await FetchAsync(client, parsed.GetValue(_id));
        var setup = Calibrated(configuration.Setup, file);
        terminal.Warn(new ExportFolder(setup, file, configuration, (int)thetaSteps).WriteTo(folder));
        await terminal.Out.WriteLineAsync(
            $"{Path.Join(folder, ExportFolder.ConfigurationName)} describes the array as it was learnt, with its channels' gains. "
                + "Use it with no calibration active."
        );
    }

    private static async Task<CalibrationFile> FetchAsync(ServiceClient client, string? idText)
    {
        var id = idText is null
            ? (await client.SendAsync<StatusResponse>(HttpMethod.Get, "status")).Calibration?.Id
            : NumberText.ParseWhole(idText, "id");
        Require.That(id is not null, "id", "no calibration is active; give the number of one.");
        return await client.SendAsync<CalibrationFile>(HttpMethod.Get, $"calibrations/{id}");
    }

    /// <summary>A calibration also fits an array with other links and wiring, so it cannot show this mistake itself.</summary>
    private async Task RequireServedAsync(ServiceClient client, ArraySetup builtIn)
    {
        var served = await client.SendAsync<ArrayResponse>(HttpMethod.Get, "array");
        Require.That(
            (served.Name, served.ElementCount, served.Band) == (builtIn.Name, builtIn.Array.Count, builtIn.File.Band),
            _config.Name,
            $"this is missing, and the service's array, {Spelling.Quoted(served.Name)}, is not the built-in one; give the file that it was started with."
        );
    }

    private ArraySetup Calibrated(ArraySetup configured, CalibrationFile file)
    {
        Require.That(
            file.Result is not { Learnt: null, Chips: null },
            "",
            "this calibration holds only the channels' gains, which \"calibrate show\" prints; a survey learns the rest."
        );
        var setup = ConfiguredFiles.Blaming(_config.Name, () => configured.WithCalibration(file));
        var changes = setup.Solver.Scope!.Changes;
        Require.That(changes.Count == 0, _config.Name, $"give the configuration that was calibrated. {string.Join(' ', changes)}");
        return setup;
    }
}
