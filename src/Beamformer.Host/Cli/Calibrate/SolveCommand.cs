using System.CommandLine;
using Beamformer.Dsp;
using Beamformer.Dsp.Calibration;
using Beamformer.Dsp.Formats;
using Beamformer.Dsp.Synthesis;
using Beamformer.Hardware.Configuration;
using Beamformer.Host.Contracts;
using Beamformer.Host.Operations;

namespace Beamformer.Host.Cli.Calibrate;

/// <summary>Makes a calibration, from readings or from a table, and reports on it.</summary>
internal sealed class SolveCommand : ClientVerb
{
    private readonly bool _imports;
    private readonly Argument<string[]> _files;
    private readonly Option<bool> _apply,
        _json;
    private readonly Option<bool> _disableDead = new("--disable-dead")
    {
        Description = "With --apply, also disable the elements that are dead.",
    };
    private readonly Option<string> _frequency = Text("--frequency", "F", "For a table with no frequency column.");
    private readonly Option<string> _path = Text("--path", "PATH", "What it was measured on: transmit (the default) or receive.");

    private SolveCommand(bool imports, string name, string description, string example)
        : base(name, description, example)
    {
        _imports = imports;
        Arguments.Add(_files = new Argument<string[]>(imports ? "table" : "readings") { Arity = ArgumentArity.OneOrMore });
        _apply = Adding(new Option<bool>("--apply") { Description = "Store the result, and make it the active calibration." });
        _json = Adding(JsonOption());
        Array.ForEach(imports ? [_frequency, _path] : (Option[])[_disableDead], Options.Add);
    }

    public static SolveCommand Solve() =>
        new(
            false,
            "solve",
            "Solve the readings of several probe positions together, and report each element's error and any faults.",
            "calibrate solve probe-*.jsonl --apply"
        );

    public static SolveCommand Import() =>
        new(
            true,
            "import",
            "Take a table of element, frequencyHz, gainDb and phaseDeg that was measured elsewhere.",
            "calibrate import channels.csv --apply"
        );

    public static void Print(CalibrationResult result, Terminal terminal)
    {
        terminal.WriteCsv(
            "element,frequencyHz,gainDb,phaseDeg,uncertaintyDb,uncertaintyDeg",
            result.Elements.SelectMany(element =>
                result.FrequenciesHz.Select(
                    (hz, index) =>
                        new[]
                        {
                            element.Element,
                            hz,
                            element.GainDb[index],
                            element.PhaseDeg[index],
                            element.UncertaintyDb,
                            element.UncertaintyDeg,
                        }
                )
            )
        );
        if (result.Accuracy is { } accuracy)
        {
            terminal.Error.WriteLine(CalibrationText.Of(accuracy));
        }

        terminal.Warn([.. result.Findings.Select(finding => finding.Message), .. result.Warnings]);
    }

    protected override async Task RunAsync(ServiceClient client, ParseResult parsed, Terminal terminal)
    {
        var paths = parsed.GetRequiredValue(_files);
        Require.That(!_imports || paths.Length == 1, _files.Name, "give one, with all the elements and frequencies in it.");
        var request = new CalibrationRequest
        {
            Readings = _imports ? [] : [.. paths.Select(path => UserFiles.ReadText(path))],
            Table = _imports ? UserFiles.ReadText(paths[0]) : null,
            FrequencyHz = parsed.GetValue(_frequency) is { } frequency ? FrequencyText.Parse(frequency, _frequency.Name) : null,
            Path = Named<SignalPath>(parsed, _path) ?? default,
            Apply = parsed.GetValue(_apply),
            DisableDead = parsed.GetValue(_disableDead),
        };
        var (calibration, warnings) = await SendAsync(client, request, paths);
        if (parsed.GetValue(_json))
        {
            await terminal.Out.WriteLineAsync(JsonFormat.Write(calibration));
        }
        else
        {
            Print(calibration.Result, terminal);
        }

        terminal.Warn(warnings);
        var offer =
            !request.DisableDead && calibration.Result.Findings.Any(finding => finding.Kind == FindingKind.Dead)
                ? " --apply --disable-dead also takes the dead ones out."
                : "";
        await terminal.Error.WriteLineAsync(
            (
                request.Apply
                    ? $"Calibration {calibration.Id} is stored and active."
                    : "Nothing was changed; --apply stores and activates it."
            ) + offer
        );
    }

    /// <summary>The service knows the files only by their places in the request.</summary>
    private async Task<CalibrationResponse> SendAsync(ServiceClient client, CalibrationRequest request, string[] paths)
    {
        try
        {
            return await client.SendAsync<CalibrationResponse>(HttpMethod.Post, "calibrations", request);
        }
        catch (InvalidInputException error)
        {
            var place = paths
                .Index()
                .Aggregate(error.Place, (text, file) => text.Replace(_imports ? "table" : $"readings[{file.Index}]", file.Item));
            throw new InvalidInputException(place, error.Problem);
        }
    }
}
