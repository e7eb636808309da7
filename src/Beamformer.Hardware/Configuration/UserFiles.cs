using Beamformer.Dsp;
using Beamformer.Dsp.Formats;

namespace Beamformer.Hardware.Configuration;

/// <summary>Reads and writes the files that a user names, and turns what can go wrong into a plain message.</summary>
internal static class UserFiles
{
    /// <summary>A file's text. "-" is standard input.</summary>
    public static string ReadText(string path, int maxBytes = Limits.MaxTextFileBytes) =>
        Read(path, (stream, name) => TextInput.Read(stream, name, maxBytes));

    /// <summary>Hands a reader the file's content and its name.</summary>
    public static T Read<T>(string path, Func<Stream, string, T> read) => Explaining(path, () =>
        {
            using var stream = path == "-" ? Console.OpenStandardInput() : File.OpenRead(path);
            return read(stream, path);
        });

    public static Stream OpenRead(string path) => Explaining(path, () => File.OpenRead(path));

    public static string[] NamesIn(string folder) =>
        Explaining(folder, () => Directory.GetFiles(folder).Select(path => Path.GetFileName(path)).ToArray(), isFolder: true);

    public static void Write(string path, byte[] content) => Explaining(path, () =>
        {
            File.WriteAllBytes(path, content);
            return path;
        });

    /// <summary>Fails if the file is there already.</summary>
    public static void Create(string path, string text) => Explaining(path, () =>
        {
            using var file = new StreamWriter(new FileStream(path, FileMode.CreateNew, FileAccess.Write));
            file.Write(text);
            return path;
        });

    public static StreamWriter Append(string path) => Explaining(path, () => new StreamWriter(path, append: true) { AutoFlush = true });

    /// <summary>Opens a file for writing from its start, and leaves it as it is until then.</summary>
    public static StreamWriter OpenWrite(string path) =>
        Explaining(path, () => new StreamWriter(new FileStream(path, FileMode.OpenOrCreate, FileAccess.Write)) { AutoFlush = true });

    private static T Explaining<T>(string path, Func<T> action, bool isFolder = false)
    {
        Require.That(path.Length > 0, "", "a file name is empty; give a path.");
        Require.That(isFolder || !Directory.Exists(path), path, "this is a folder; name a file.");
        try
        {
            return action();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InvalidInputException(
                path,
                error switch
                {
                    FileNotFoundException => $"there is no such file; check the path, which is {Path.GetFullPath(path)} from here.",
                    DirectoryNotFoundException => $"there is no folder {Path.GetDirectoryName(Path.GetFullPath(path))}; check the path.",
                    UnauthorizedAccessException => "permission is denied; check the file's owner and mode.",
                    _ => error.Message,
                }
            );
        }
    }
}
