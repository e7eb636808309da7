using Beamformer.Dsp;
using Beamformer.Dsp.Formats;
using Beamformer.Hardware.Configuration;
using Beamformer.Host.Configuration;

namespace Beamformer.Host.Storage;

/// <summary>How the elements differ from the configuration, so that a later edit of it still counts for all the others.</summary>
internal sealed record ElementsFile(int Version, string Array, IReadOnlyList<int> Disabled, IReadOnlyList<int> Enabled);

/// <summary>Remembers which elements were switched off or on while the service ran.</summary>
internal sealed class ElementStore(StateDirectory state, ArrayIdentity identity)
{
    private const int Version = 1;

    private readonly string _path = state.PathOf("arrays", identity.Id, "elements.json");

    public ArraySetup Restore(ArraySetup setup)
    {
        if (!File.Exists(_path))
        {
            return setup;
        }

        try
        {
            var file = VersionedJson.ReadFile<ElementsFile>(_path, Version);
            return setup.WithDisabled(setup.File.Array.Disabled.Union(file.Disabled).Except(file.Enabled));
        }
        catch (InvalidInputException error)
        {
            // Starting without it would drive elements that someone had a reason to switch off.
            throw new InvalidInputException(
                _path,
                $"the list of disabled elements is damaged; mend it, or delete it to start from the configuration. {error.Message}"
            );
        }
    }

    public void Save(ArraySetup setup) =>
        StateDirectory.WriteDurably(
            _path,
            JsonFormat.Write(
                new ElementsFile(
                    Version,
                    setup.Name,
                    [.. setup.Array.Disabled.Except(setup.File.Array.Disabled)],
                    [.. setup.File.Array.Disabled.Except(setup.Array.Disabled)]
                )
            )
        );
}
