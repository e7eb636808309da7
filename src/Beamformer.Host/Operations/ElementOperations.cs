using Beamformer.Dsp;
using Beamformer.Host.Control;
using Beamformer.Host.Refusals;
using Beamformer.Host.Storage;

namespace Beamformer.Host.Operations;

internal sealed class ElementOperations(SetupChanges changes, LiveSetup live, UnitFolder folder)
{
    /// <summary>Takes an element out or puts it back, and remembers that. Gives warnings.</summary>
    public Task<IReadOnlyList<string>> SwitchAsync(Caller caller, int element, bool isEnabled)
    {
        var count = live.Current.Array.Count;
        if (element < 0 || element >= count)
        {
            throw new NotFoundException($"There is no element {element}; they run from 0 to {count - 1}.");
        }

        return changes.ApplyAsync(caller, setup =>
        {
            var disabled = isEnabled ? setup.Array.Disabled.Remove(element) : setup.Array.Disabled.Add(element);
            var next = InvalidInputException.Within("enabled", () => setup.WithDisabled(disabled));
            folder.Write(ElementStore.Recording(next));
            return next;
        });
    }
}
