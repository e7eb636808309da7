using Beamformer.Hardware;

namespace Beamformer.Host.Control;

/// <summary>What a front door remembers beside the array's own command. It lapses as soon as anyone steers.</summary>
internal sealed class Kept<T>(ArrayController controller)
    where T : class
{
    private Entry? _entry;

    public T? Value => ValueOf(Volatile.Read(ref _entry));

    /// <summary>Keeps a value for as long as <paramref name="identity"/> is the <see cref="ArrayController.CommandIdentity"/>.</summary>
    public void Set(T value, object? identity) => Volatile.Write(ref _entry, new Entry(value, identity));

    /// <summary>Takes no lock, since <paramref name="change"/> may solve a large beam. It is asked again if another client was quicker.</summary>
    public void Change(Func<T> change, object? identity)
    {
        Entry? before;
        do
        {
            before = Volatile.Read(ref _entry);
        } while (!ReferenceEquals(Interlocked.CompareExchange(ref _entry, new Entry(change(), identity), before), before));
    }

    // A scan that waited for its time keeps its identity when it starts to steer.
    private T? ValueOf(Entry? entry) =>
        entry is not null
        && ReferenceEquals(entry.Identity, controller.CommandIdentity)
        && controller.Snapshot is not { Hardware.State: ArrayState.Active, Commanded.Scan: not null }
            ? entry.Value
            : null;

    private sealed record Entry(T Value, object? Identity);
}
