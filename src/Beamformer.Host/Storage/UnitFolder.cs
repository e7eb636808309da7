using Beamformer.Dsp;
using Beamformer.Dsp.Formats;
using Beamformer.Hardware.Configuration;

namespace Beamformer.Host.Storage;

/// <summary>A file to write. The text is made only when its turn comes, since there may be many large ones.</summary>
/// <param name="Name">Its path within the unit's folder.</param>
/// <param name="Text">Gives its new content.</param>
internal sealed record FileWrite(string Name, Func<string> Text);

/// <summary>What a file held before a change. With no text, it did not exist.</summary>
internal sealed record EarlierFile(string Name, string? Text = null);

internal sealed record UndoFile(int Version, IReadOnlyList<EarlierFile> Files);

/// <summary>
/// The folder that holds what belongs to one array. Only the holder of its <see cref="UnitLock"/> may write, one change at a time.
/// </summary>
internal sealed class UnitFolder(StateDirectory state, string name)
{
    public const string Parent = "arrays";
    private const int UndoVersion = 1;
    private const string UndoName = "undo.json";

    public string Name => name;

    public string Root { get; } = state.PathOf(Parent, name);

    public string PathOf(string file) => Path.Combine(Root, file);

    /// <summary>Writes all of the files or none, also if the disk fills or the power fails in between.</summary>
    public void Write(params IReadOnlyList<FileWrite> files)
    {
        UndoUnfinishedChange();
        if (files is [var only])
        {
            StateDirectory.WriteDurably(PathOf(only.Name), only.Text());
            return;
        }

        var undo = new UndoFile(UndoVersion, [.. files.Select(file => new EarlierFile(file.Name, TextOf(file.Name)))]);
        StateDirectory.WriteDurably(PathOf(UndoName), JsonFormat.Write(undo));
        try
        {
            foreach (var file in files)
            {
                StateDirectory.WriteDurably(PathOf(file.Name), file.Text());
            }

            // The change counts from this moment.
            StateDirectory.DeleteDurably(PathOf(UndoName));
        }
        catch
        {
            TryUndoUnfinishedChange();
            throw;
        }
    }

    /// <summary>Puts back what a change that was cut short had replaced.</summary>
    public void UndoUnfinishedChange()
    {
        var undoPath = PathOf(UndoName);
        if (!File.Exists(undoPath))
        {
            return;
        }

        foreach (var earlier in VersionedJson.ReadFile<UndoFile>(undoPath, UndoVersion).Files.Reverse())
        {
            var isInside = Path.GetFullPath(PathOf(earlier.Name)).StartsWith(Root + Path.DirectorySeparatorChar, StringComparison.Ordinal);
            Require.That(isInside, undoPath, "it names a file outside its folder; delete it.");
            PutBack(earlier);
        }

        StateDirectory.DeleteDurably(undoPath);
    }

    private void TryUndoUnfinishedChange()
    {
        try
        {
            UndoUnfinishedChange();
        }
        catch (StorageException)
        {
            // The undo file stays, so the next write or the next start tries again.
        }
    }

    private void PutBack(EarlierFile earlier)
    {
        if (TextOf(earlier.Name) == earlier.Text)
        {
            return;
        }

        if (earlier.Text is null)
        {
            StateDirectory.DeleteDurably(PathOf(earlier.Name));
        }
        else
        {
            StateDirectory.WriteDurably(PathOf(earlier.Name), earlier.Text);
        }
    }

    private string? TextOf(string file)
    {
        var path = PathOf(file);
        return File.Exists(path) ? StateDirectory.Guarded(path, () => File.ReadAllText(path)) : null;
    }
}
