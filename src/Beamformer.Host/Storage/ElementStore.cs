using Beamformer.Dsp;
using Beamformer.Dsp.Formats;
using Beamformer.Hardware.Configuration;
using Beamformer.Host.Configuration;

namespace Beamformer.Host.Storage;

/// <summary>How the elements differ from the configuration, so that a later edit of it still counts for all the others.</summary>
internal sealed record ElementsFile(int Version, string Array, IReadOnlyList<int> Disabled, IReadOnlyList<int> Enabled);

/// <summary>Remembers which elements were switched off or on while the service ran.</summary>
internal sealed class ElementStore(UnitFolder folder)
{
    private const int Version = 1;
    private const string FileName = "elements.json";

    private string Path => folder.PathOf(FileName);

    public static FileWrite Recording(ArraySetup setup) => new(FileName, () => JsonFormat.Write(FileOf(setup)));

    /// <summary>Null if no element has ever been switched.</summary>
    public ElementsFile? Read() => File.Exists(Path) ? VersionedJson.ReadFile<ElementsFile>(Path, Version) : null;

    /// <summary>With <paramref name="mayHaveShrunk"/>, numbers past the last element are passed over, and are no sign of damage.</summary>
    public ArraySetup Restore(ArraySetup setup, bool mayHaveShrunk)
    {
        try
        {
            if (Read() is not { } file)
            {
                return setup;
            }

            var disabled = file.Disabled.Where(element => !mayHaveShrunk || element < setup.Array.Count);
            return setup.WithDisabled(setup.File.Array.Disabled.Union(disabled).Except(file.Enabled));
        }
        catch (InvalidInputException error)
        {
            // Starting without it would drive elements that someone had a reason to switch off.
            throw new InvalidInputException(
                Path,
                $"the list of disabled elements is damaged; mend it, or delete it to start from the configuration. {error.Message}"
            );
        }
    }

    /// <summary>Forgets the overrides that the configuration has come to agree with. Left there, they would defeat its next edit.</summary>
    public void DropStaleOverrides(ArraySetup restored)
    {
        if (Read() is not { } stored)
        {
            return;
        }

        var configured = restored.File.Array.Disabled;
        var current = stored with
        {
            Disabled = [.. stored.Disabled.Except(configured)],
            Enabled = [.. stored.Enabled.Intersect(configured)],
        };
        if (current.Disabled.Count != stored.Disabled.Count || current.Enabled.Count != stored.Enabled.Count)
        {
            folder.Write(new FileWrite(FileName, () => JsonFormat.Write(current)));
        }
    }

    private static ElementsFile FileOf(ArraySetup setup) =>
        new(
            Version,
            setup.Name,
            [.. setup.Array.Disabled.Except(setup.File.Array.Disabled)],
            [.. setup.File.Array.Disabled.Except(setup.Array.Disabled)]
        );
}
