using System.Collections.Immutable;
using Beamformer.Dsp;
using Beamformer.Dsp.Formats;
using Beamformer.Dsp.Synthesis;
using Beamformer.Hardware.Configuration;
using Beamformer.Hardware.Instruments;

namespace Beamformer.Hardware;

/// <summary>
/// A configuration file, read and checked as the service does it, with the files that it names. Loading one touches no device, and none
/// of the service's stored state: it has no calibration, and only the file's own disabled elements.
/// </summary>
public sealed class ArrayConfiguration
{
    private const int MaxNameLength = 200;
    private const int MaxIdLength = 40;

    private ArrayConfiguration(ConfigurationFile file, string source, ConfiguredFiles files)
    {
        File = file;
        Name = CheckedName(file.Name ?? Path.GetFileNameWithoutExtension(source));
        Id = CheckedId(file.Id);
        file.Band.Validated("band");
        file.Rf?.Validated();
        Instruments = NamedInstruments.Of(file.Instruments);

        var warnings = new List<string>();
        var keepOut = ConfiguredZones.Load(file, files);
        Array = InvalidInputException.Within("array", () => new ArrayLoader(files, warnings).Load(file.Array, file.Band, file.Rf, keepOut));
        Wiring = new StateTableFiles(file, files).Wire(Array);
        Solver = new BeamSolver(Array, Wiring.Channels);
        Warnings =
        [
            .. warnings,
            .. Wiring.Warnings,
            .. ConfiguredZones.HorizonWarnings(keepOut),
            .. ConfiguredZones.SafeFrameWarnings(file, Solver, Wiring),
        ];
    }

    /// <summary>The file's <c>name</c>, or else its own name without the extension.</summary>
    public string Name { get; }

    /// <summary>The file's <c>id</c>, which names one unit among those of a design.</summary>
    public string? Id { get; }

    /// <summary>The antennas.</summary>
    public AntennaArray Array { get; }

    /// <summary>The chips and links, for <see cref="ArrayHardware.Open"/>.</summary>
    public Wiring Wiring { get; }

    /// <summary>A solver for these antennas and chips.</summary>
    public BeamSolver Solver { get; }

    /// <summary>About the wiring, and the files that the configuration names.</summary>
    public ImmutableArray<string> Warnings { get; }

    internal ConfigurationFile File { get; }

    internal NamedInstruments Instruments { get; }

    /// <summary>Reads a file such as those in hw-config/. Paths in it are relative to its folder.</summary>
    /// <exception cref="InvalidInputException">It cannot be read, or describes no working array. The message names the line.</exception>
    public static ArrayConfiguration Load(string path) =>
        Parse(UserFiles.ReadText(path, Limits.MaxJsonBytes), path, Path.GetDirectoryName(path) ?? "");

    /// <summary>A solver with a stored calibration, such as the file that <c>beamformer calibrate show --json</c> prints.</summary>
    /// <param name="path">The calibration's file.</param>
    /// <param name="warn">Is told of whatever has changed in the configuration since the calibration was learnt on top of it.</param>
    /// <exception cref="InvalidInputException">It cannot be read, or is of another array.</exception>
    public BeamSolver LoadCalibration(string path, Action<string>? warn = null)
    {
        var file = CalibrationFile.Read(path, path);
        var solver = ConfiguredFiles.Blaming(path, () => file.ApplyTo(Solver));
        foreach (var change in solver.Scope!.Changes)
        {
            warn?.Invoke(change);
        }

        return solver;
    }

    /// <summary>Paths in the text are relative to <paramref name="folder"/>.</summary>
    internal static ArrayConfiguration Parse(string json, string source, string? folder)
    {
        var input = new JsonInput(json, source);
        var file = input.Read<ConfigurationFile>(ConfigurationFile.CurrentVersion);
        return input.Locating(() => new ArrayConfiguration(file, source, new ConfiguredFiles(folder)));
    }

    private static string CheckedName(string name)
    {
        var isValid = name.Length <= MaxNameLength && !name.Any(char.IsControl);
        Require.That(isValid, "name", $"use up to {MaxNameLength} printable characters on one line.");
        return name;
    }

    /// <summary>It becomes part of a folder's name.</summary>
    private static string? CheckedId(string? id)
    {
        var isValid = id is null || (id.Length is >= 1 and <= MaxIdLength && id.All(IsIdCharacter) && id[^1] != '.');
        Require.That(isValid, "id", $"use 1 to {MaxIdLength} letters, digits, hyphens, underscores or inner dots, as in \"north\".");
        return id;
    }

    private static bool IsIdCharacter(char letter) => char.IsAsciiLetterOrDigit(letter) || letter is '-' or '_' or '.';
}
