using Beamformer.Dsp;

namespace Beamformer.Hardware.Configuration;

/// <summary>The files that a configuration names, whose paths are relative to its folder. An upload has none, and may name no file.</summary>
internal sealed class ConfiguredFiles(string? folder)
{
    /// <summary>Stands for an element's number in a path.</summary>
    public const string NumberMark = "{n}";

    public static string Numbered(string template, int element) => template.Replace(NumberMark, $"{element}");

    /// <summary>Backslashes count as slashes, so that a configuration written on Windows works anywhere.</summary>
    public string Resolve(string path, string place)
    {
        if (folder is null)
        {
            throw new InvalidInputException(
                place,
                "an uploaded configuration may not name files; use beamformer assess --config for this one."
            );
        }

        Require.That(
            path.Trim().Length > 0 && !path.Any(char.IsControl),
            place,
            "this is no path; name a file, relative to the configuration."
        );

        // Alone, "-" would be standard input.
        return Path.Combine(folder.Length == 0 && path == "-" ? "." : folder, path.Replace('\\', '/'));
    }

    /// <summary>
    /// Reads the file that the key at <paramref name="place"/> names. A refusal names the key, and then the file and its line.
    /// </summary>
    public T Read<T>(string path, string place, Func<Stream, string, T> read)
    {
        var resolved = Resolve(path, place);
        return Blaming(place, () => UserFiles.Read(resolved, read));
    }

    public static T Blaming<T>(string place, Func<T> action)
    {
        try
        {
            return action();
        }
        catch (InvalidInputException error)
        {
            throw new InvalidInputException(place, error.Message);
        }
    }
}
