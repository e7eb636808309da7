using Beamformer.Dsp;
using Beamformer.Dsp.Elements;
using Beamformer.Dsp.Formats;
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
        Array = InvalidInputException.Within("array", () => new AntennaArray(file.Array.Subdivisions, file.Array.RadiusM)
        {
            Band = file.Band,
            Element = InvalidInputException.Within("element", () => PatternOf(file.Array.Element)),
            Disabled = [.. file.Array.Disabled],
            Mounting = file.Array.Mounting,
        });
        Wiring = new Wiring(Array, file, StateTableFiles.Load(file.StateTables, files));
        Solver = new BeamSolver(Array, Wiring.Channels);
    }

    public ConfigurationFile File { get; }

    public string Name { get; }

    public AntennaArray Array { get; }

    public Wiring Wiring { get; }

    public BeamSolver Solver { get; }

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

    private static ElementPattern PatternOf(ElementSection element)
    {
        Require.That(element.Exponent is null || element.Model == ElementModel.CosinePower, "exponent", "only the cosinePower model has one; change the model or remove it.");
        return element.Model switch
        {
            ElementModel.Isotropic => ElementPattern.Isotropic,
            ElementModel.CosinePower => ElementPattern.CosinePower(
                element.Exponent ?? throw new InvalidInputException("exponent", "the cosinePower model needs one; add it, such as 1.")),
            _ => ElementPattern.RaisedCosine,
        };
    }
}
