using System.Runtime.InteropServices;
using Beamformer.Dsp;

namespace Beamformer.Host.Storage;

/// <summary>The state directory could not be read or written. What was stored before is untouched.</summary>
internal sealed class StorageException(string message, Exception cause) : Exception(message, cause);

internal sealed record DamagedFile(string File, string Problem);

/// <summary>Where the service keeps what must outlive it. Folders are made when first written to.</summary>
internal sealed partial class StateDirectory(string? path)
{
    public string Root { get; } = Path.GetFullPath(path ?? DefaultRoot());

    /// <summary>A time as stored files give it.</summary>
    public static string TextOf(DateTimeOffset time) => time.UtcDateTime.ToString("yyyy-MM-ddTHH:mm:ssZ", null);

    /// <summary>Their paths, in order.</summary>
    public static string[] FilesIn(string folder, string pattern) =>
        Guarded(folder, () => Directory.Exists(folder) ? Directory.EnumerateFiles(folder, pattern).Order().ToArray() : []);

    /// <summary>Their names, in order.</summary>
    public static string[] FoldersIn(string folder, string pattern) =>
        Guarded(folder, () =>
            Directory.Exists(folder)
                ? new DirectoryInfo(folder).EnumerateDirectories(pattern).Select(found => found.Name).Order().ToArray()
                : []
        );

    /// <summary>Reads every file that it can, and lists the others with their causes.</summary>
    public static (List<T> Read, List<DamagedFile> Damaged) ReadEach<T>(string folder, string pattern, Func<string, T> read)
    {
        var (values, damaged) = (new List<T>(), new List<DamagedFile>());
        foreach (var path in FilesIn(folder, pattern))
        {
            try
            {
                values.Add(read(path));
            }
            catch (InvalidInputException error)
            {
                // One that was deleted a moment ago is not damaged.
                damaged.AddRange(File.Exists(path) ? [new DamagedFile(Path.GetFileName(path), error.Message)] : []);
            }
        }

        return (values, damaged);
    }

    public string PathOf(params string[] parts) => Path.Combine([Root, .. parts]);

    /// <summary>
    /// Replaces a file so that a crash at any moment leaves the old one or the new one, whole. Returns once it is on the disk.
    /// </summary>
    public static void WriteDurably(string path, string text) => Guarded(path, () =>
        {
            var folder = Path.GetDirectoryName(path)!;
            EnsureFolder(folder);
            var draft = Drafts.PathIn(folder);
            try
            {
                using (var file = new FileStream(draft, FileMode.Create, FileAccess.Write, FileShare.None, bufferSize: 0))
                {
                    file.Write(System.Text.Encoding.UTF8.GetBytes(text));
                    file.Flush(flushToDisk: true);
                }

                File.Move(draft, path, overwrite: true);
                SyncFolder(folder);
            }
            finally
            {
                File.Delete(draft);
            }
        });

    public static void DeleteDurably(string path) => Guarded(path, () =>
        {
            File.Delete(path);
            SyncFolder(Path.GetDirectoryName(path)!);
        });

    public static void Guarded(string path, Action action) => Guarded(path, () =>
        {
            action();
            return true;
        });

    public static T Guarded<T>(string path, Func<T> action)
    {
        try
        {
            return action();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new StorageException(
                $"{path} cannot be used: {error.Message.TrimEnd('.')}. Free some space, or choose another --state-dir.",
                error
            );
        }
    }

    private static string DefaultRoot()
    {
        var stateHome =
            Environment.GetEnvironmentVariable("XDG_STATE_HOME") is { Length: > 0 } set ? set
            : OperatingSystem.IsLinux() ? Path.Combine(Environment.GetFolderPath(Environment.SpecialFolder.UserProfile), ".local", "state")
            : Environment.GetFolderPath(Environment.SpecialFolder.LocalApplicationData);
        return Path.Combine(stateHome, "beamformer");
    }

    public static void EnsureFolder(string folder)
    {
        if (!Directory.Exists(folder))
        {
            var parent = Path.GetDirectoryName(folder)!;
            EnsureFolder(parent);
            Directory.CreateDirectory(folder);
            SyncFolder(parent);
        }
    }

    /// <summary>A rename survives a power cut only once its folder is flushed, and .NET cannot open a folder.</summary>
    private static void SyncFolder(string folder)
    {
        if (!OperatingSystem.IsWindows() && OpenForReading(folder, 0) is >= 0 and var descriptor)
        {
            using var handle = new Microsoft.Win32.SafeHandles.SafeFileHandle(descriptor, ownsHandle: true);
            RandomAccess.FlushToDisk(handle);
        }
    }

    [LibraryImport("libc", EntryPoint = "open", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int OpenForReading(string path, int flags);
}
