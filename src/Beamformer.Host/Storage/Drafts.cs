using System.Diagnostics;

namespace Beamformer.Host.Storage;

/// <summary>The files that a write goes to before it is renamed. One that outlives its writer was never acknowledged.</summary>
internal static class Drafts
{
    private const string Prefix = ".draft-";

    public static string PathIn(string folder) =>
        Path.Combine(folder, $"{Prefix}{Environment.ProcessId}-{Environment.CurrentManagedThreadId}");

    /// <summary>Call it before the first write. Services may share a state directory, so a living process keeps its drafts.</summary>
    public static void RemoveStale(StateDirectory state)
    {
        // Only these folders, since --state-dir may name one that holds much else.
        foreach (var folder in new[] { state.PathOf("presets"), state.PathOf(UnitFolder.Parent) }.Where(Directory.Exists))
        {
            try
            {
                var search = new EnumerationOptions { RecurseSubdirectories = true, AttributesToSkip = FileAttributes.ReparsePoint };
                Array.ForEach([.. Directory.EnumerateFiles(folder, $"{Prefix}*", search).Where(IsStale)], File.Delete);
            }
            catch (Exception error) when (error is IOException or UnauthorizedAccessException)
            {
                // A read-only directory must not stop the service, and the first write will say what is wrong.
            }
        }
    }

    // In a container every start has the same process id, so a draft under this process's own is an earlier one's.
    private static bool IsStale(string path) =>
        Path.GetFileName(path)[Prefix.Length..].Split('-') is [var process, _]
        && int.TryParse(process, out var id)
        && (id == Environment.ProcessId || !IsRunning(id));

    private static bool IsRunning(int processId)
    {
        try
        {
            Process.GetProcessById(processId).Dispose();
            return true;
        }
        catch (ArgumentException)
        {
            return false;
        }
    }
}
