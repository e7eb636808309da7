using Beamformer.Host.Control;

namespace Beamformer.Host.Operations;

/// <summary>What a front door remembers beside the array's own command. It lapses as soon as anyone steers.</summary>
internal sealed class Kept<T>
    where T : class
{
    private Entry? _entry;

    public T? ValueIn(ArraySnapshot snapshot)
    {
        // A scan that waited for its time is still the last steering when it starts to steer.
        var isStepLatched = snapshot is { IsActive: true, Commanded.Scan: not null };
        return Volatile.Read(ref _entry) is { } entry && entry.Steering == snapshot.Steering && !isStepLatched ? entry.Value : null;
    }

    /// <summary>Keeps a value for as long as <paramref name="steering"/> is the last.</summary>
    public void Set(T value, LastSteering steering) => Volatile.Write(ref _entry, new Entry(value, steering));

    /// <summary>
    /// Takes no lock, since <paramref name="change"/> may solve a large beam. It is asked again if another client was quicker.
    /// </summary>
    public async Task ChangeAsync(Func<Task<T>> change, LastSteering steering)
    {
        while (true)
        {
            var before = Volatile.Read(ref _entry);
            var after = new Entry(await change(), steering);
            if (ReferenceEquals(Interlocked.CompareExchange(ref _entry, after, before), before))
            {
                return;
            }
        }
    }

    private sealed record Entry(T Value, LastSteering Steering);
}
