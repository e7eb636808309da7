using Beamformer.Dsp;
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

    private ArraySetup(ArraySetup earlier, AntennaArray array, IEnumerable<Channel> channels) =>
        (File, Name, Wiring, Warnings, Array, Solver) = (earlier.File, earlier.Name, earlier.Wiring, earlier.Warnings, array, new BeamSolver(array, channels));

    public ConfigurationFile File { get; }

    public string Name { get; }

    public AntennaArray Array { get; }

    public Wiring Wiring { get; }

    public BeamSolver Solver { get; }

    /// <summary>About the wiring, and the files that the configuration names.</summary>
    public IReadOnlyList<string> Warnings { get; }

    public ArraySetup WithDisabled(IEnumerable<int> elements) => new(this, Array.WithDisabled(elements), Solver.Channels);

    /// <summary>With one calibration for each element, or with none.</summary>
    public ArraySetup WithCalibration(IReadOnlyList<ChannelCalibration>? calibrations) =>
        new(this, Array, Wiring.Channels.Select((channel, element) => channel with { Calibration = calibrations?[element] }));

    /// <summary>Reads a file, or with no path the built-in simulated array.</summary>
    public static ArraySetup Load(string? path)
    {
        if (path is not null)
        {
            return Parse(UserFiles.ReadText(path, Limits.MaxJsonBytes), path, Path.GetDirectoryName(path) ?? "");
        }

        using var builtIn = new StreamReader(typeof(ArraySetup).Assembly.GetManifestResourceStream("default-array.json")!);
        return Parse(builtIn.ReadToEnd(), "the built-in array");
    }

    /// <summary>Paths in the text are relative to <paramref name="folder"/>, or else to the working one.</summary>
    public static ArraySetup Parse(string json, string source, string folder = "")
    {
        var input = new JsonInput(json, source);
        var file = input.Read<ConfigurationFile>(ConfigurationFile.CurrentVersion);
        return input.Locating(() => new ArraySetup(file, source, new ConfiguredFiles(folder)));
    }
}
