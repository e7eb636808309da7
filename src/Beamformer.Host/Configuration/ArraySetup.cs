using Beamformer.Dsp;
using Beamformer.Dsp.Calibration;
using Beamformer.Dsp.Formats;
using Beamformer.Dsp.Quantization;
using Beamformer.Dsp.Synthesis;
using Beamformer.Hardware;
using Beamformer.Host.Storage;

namespace Beamformer.Host.Configuration;

/// <summary>A configuration that has been read and checked, with the array and the wiring that it describes.</summary>
internal sealed class ArraySetup
{
    private ArraySetup(ConfigurationFile file, string source, ConfiguredFiles files)
    {
        File = file;
        Name = file.Name ?? Path.GetFileNameWithoutExtension(source);
        Require.That(Name.Length <= 200 && !Name.Any(char.IsControl), "name", "use up to 200 printable characters on one line.");
        file.Band.Validated("band");
        var warnings = new List<string>();
        Array = InvalidInputException.Within("array", () => new ArrayLoader(files, warnings).Load(file.Array, file.Band));
        Wiring = new Wiring(Array, file, StateTableFiles.Load(file.StateTables, files));
        Solver = new BeamSolver(Array, Wiring.Channels);
        Warnings = [.. warnings, .. Wiring.Warnings];
    }

    private ArraySetup(ArraySetup earlier, AntennaArray array, IEnumerable<Channel> channels)
    {
        (File, Name, Wiring, Warnings, Array, Solver) = (
            earlier.File,
            earlier.Name,
            earlier.Wiring,
            earlier.Warnings,
            array,
            new BeamSolver(array, channels)
        );
        (Calibration, CalibrationWarnings) = (earlier.Calibration, earlier.CalibrationWarnings);
    }

    public ConfigurationFile File { get; }

    public string Name { get; }

    public AntennaArray Array { get; }

    public Wiring Wiring { get; }

    public BeamSolver Solver { get; }

    /// <summary>About the wiring, and the files that the configuration names.</summary>
    public IReadOnlyList<string> Warnings { get; }

    public CalibrationSummary? Calibration { get; private init; }

    public IReadOnlyList<string> CalibrationWarnings { get; private init; } = [];

    public ArraySetup WithDisabled(IEnumerable<int> elements) => new(this, Array.WithDisabled(elements), Solver.Channels);

    /// <summary>With a calibration, or with none and perhaps a reason.</summary>
    public ArraySetup WithCalibration(CalibrationFile? file, string? problem = null)
    {
        var calibrations = file?.Result.ToChannels();
        Require.That(
            calibrations is null || calibrations.Length == Array.Count,
            "elements",
            $"the calibration does not have {Array.Count} of them."
        );
        return new(this, Array, Wiring.Channels.Select((channel, element) => channel with { Calibration = calibrations?[element] }))
        {
            Calibration = file is null ? null : CalibrationSummary.Of(file),
            CalibrationWarnings = problem is not null
                ? [problem]
                :
                [
                    .. (file?.Result.Findings ?? [])
                        .Where(finding => finding.Kind == FindingKind.WrongSign)
                        .Select(finding => $"When the array was calibrated: {finding.Message}"),
                ],
        };
    }

    /// <summary>Says when the active calibration was not made for a command.</summary>
    public IEnumerable<string> CalibrationWarningsFor(BeamCommand command)
    {
        if (
            Calibration is { FrequenciesHz: [var lowHz, ..] all }
            && (command.FrequencyHz < 0.999 * lowHz || command.FrequencyHz > 1.001 * all[^1])
        )
        {
            yield return $"The calibration covers only {new FrequencyBand(lowHz, all[^1])}, and unequal cables will spoil the beam away from there. Calibrate across the band.";
        }

        if (Calibration is not null && Calibration.Path != command.Path)
        {
            yield return $"The calibration was made on the {JsonFormat.NameOf(Calibration.Path)} path. It suits this one only if the channels are reciprocal.";
        }
    }

    /// <summary>Reads a file, or with no path the built-in simulated array.</summary>
    public static ArraySetup Load(string? path)
    {
        if (path is not null)
        {
            return Parse(UserFiles.ReadText(path, Limits.MaxJsonBytes), path, Path.GetDirectoryName(path) ?? "");
        }

        return Parse(Templates.TextOf(Templates.DefaultName), "the built-in array");
    }

    /// <summary>Paths in the text are relative to <paramref name="folder"/>, or else to the working one.</summary>
    public static ArraySetup Parse(string json, string source, string folder = "")
    {
        var input = new JsonInput(json, source);
        var file = input.Read<ConfigurationFile>(ConfigurationFile.CurrentVersion);
        return input.Locating(() => new ArraySetup(file, source, new ConfiguredFiles(folder)));
    }
}
