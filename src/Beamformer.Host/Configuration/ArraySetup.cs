using Beamformer.Dsp;
using Beamformer.Dsp.Calibration;
using Beamformer.Dsp.Formats;
using Beamformer.Dsp.Quantization;
using Beamformer.Dsp.Synthesis;
using Beamformer.Hardware;
using Beamformer.Hardware.Configuration;
using Beamformer.Hardware.Instruments;

namespace Beamformer.Host.Configuration;

/// <summary>A configuration, with the elements that are disabled and the calibration that is active. Immutable.</summary>
internal sealed class ArraySetup
{
    private readonly ArrayConfiguration _configuration;

    private ArraySetup(ArrayConfiguration configuration, string? filePath)
    {
        _configuration = configuration;
        FilePath = filePath;
        Solver = configuration.Solver;
    }

    private ArraySetup(ArraySetup earlier, AntennaArray array, IEnumerable<Channel> channels)
        : this(earlier._configuration, earlier.FilePath)
    {
        Solver = new BeamSolver(array, channels);
        Calibration = earlier.Calibration;
        CalibrationWarnings = earlier.CalibrationWarnings;
    }

    public ConfigurationFile File => _configuration.File;

    /// <summary>Absolute, or null if the configuration came from no file.</summary>
    public string? FilePath { get; }

    public string Name => _configuration.Name;

    public AntennaArray Array => Solver.Array;

    public Wiring Wiring => _configuration.Wiring;

    public BeamSolver Solver { get; }

    public NamedInstruments Instruments => _configuration.Instruments;

    /// <summary>About the wiring, and the files that the configuration names.</summary>
    public IReadOnlyList<string> Warnings => _configuration.Warnings;

    public CalibrationSummary? Calibration { get; private init; }

    public IReadOnlyList<string> CalibrationWarnings { get; private init; } = [];

    /// <summary>Reads a file, or with no path the built-in simulated array.</summary>
    public static ArraySetup Load(string? path)
    {
        if (path is null)
        {
            return Parse(Templates.TextOf(Templates.DefaultName), "the built-in array");
        }

        return new ArraySetup(ArrayConfiguration.Load(path), path == "-" ? null : Path.GetFullPath(path));
    }

    /// <summary>Paths in the text are relative to <paramref name="folder"/>, or else to the working one.</summary>
    public static ArraySetup Parse(string json, string source, string folder = "") =>
        new(ArrayConfiguration.Parse(json, source, folder), filePath: null);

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

        var channels = Wiring.Channels.Select((channel, element) => channel with { Calibration = calibrations?[element] });
        var wrongSigns = (file?.Result.Findings ?? [])
            .Where(finding => finding.Kind == FindingKind.WrongSign)
            .Select(finding => $"When the array was calibrated: {finding.Message}");
        return new ArraySetup(this, Array, channels)
        {
            Calibration = file is null ? null : CalibrationSummary.Of(file),
            CalibrationWarnings = problem is null ? [.. wrongSigns] : [problem],
        };
    }

    /// <summary>Says when the active calibration was not made for a command.</summary>
    public IEnumerable<string> CalibrationWarningsFor(BeamCommand command) => CalibrationWarningsFor(command.FrequencyHz, command.Path);

    public IEnumerable<string> CalibrationWarningsFor(double frequencyHz, SignalPath path)
    {
        if (Calibration is null)
        {
            yield break;
        }

        var band = new FrequencyBand(Calibration.FrequenciesHz[0], Calibration.FrequenciesHz[^1]);
        if (frequencyHz < 0.999 * band.MinHz || frequencyHz > 1.001 * band.MaxHz)
        {
            yield return $"The calibration covers only {band}, and unequal cables will spoil the beam away from there. "
                + "Calibrate across the band.";
        }

        if (Calibration.Path != path)
        {
            yield return $"The calibration was made on the {JsonFormat.NameOf(Calibration.Path)} path. "
                + "It suits this one only if the channels are reciprocal.";
        }
    }
}
