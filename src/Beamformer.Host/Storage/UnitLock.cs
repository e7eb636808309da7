namespace Beamformer.Host.Storage;

/// <summary>Keeps a second service out of a unit's folder. The system lets go of it when the process ends, however that happens.</summary>
internal sealed class UnitLock : IDisposable
{
    private const string FileName = "lock";

    // A service that only looks whether the folder is in use holds the lock for an instant.
    private const int Tries = 5;
    private const int PauseMs = 40;

    // EWOULDBLOCK on Linux and on macOS, and Windows's sharing violation.
    private static readonly int[] HeldElsewhere = [11, 35, unchecked((int)0x80070020)];

    private readonly FileStream _file;

    private UnitLock(FileStream file) => _file = file;

    /// <summary>Null if another service holds it.</summary>
    /// <exception cref="StorageException">The folder cannot be written.</exception>
    public static UnitLock? TryTake(UnitFolder folder) => StateDirectory.Guarded(folder.Root, () =>
        {
            StateDirectory.EnsureFolder(folder.Root);
            var file = TryOpen(folder, FileMode.OpenOrCreate);
            for (var tries = 1; file is null && tries < Tries; tries++)
            {
                Thread.Sleep(PauseMs);
                file = TryOpen(folder, FileMode.OpenOrCreate);
            }

            return file is null ? null : new UnitLock(file);
        });

    public static bool IsHeld(UnitFolder folder)
    {
        try
        {
            using var file = TryOpen(folder, FileMode.Open);
            return file is null;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return false;
        }
    }

    public void Dispose() => _file.Dispose();

    private static FileStream? TryOpen(UnitFolder folder, FileMode mode)
    {
        try
        {
            return new FileStream(folder.PathOf(FileName), mode, FileAccess.ReadWrite, FileShare.None, bufferSize: 0);
        }
        catch (IOException error) when (HeldElsewhere.Contains(error.HResult))
        {
            return null;
        }
    }
}
