using System.Diagnostics.CodeAnalysis;

namespace Beamformer.Host.Control;

/// <summary>Counts the times that the array was told to go safe. Callers are stamped with the count, and judged against it.</summary>
[SuppressMessage(
    "Design",
    "CA1001",
    Justification = "A source holds nothing once it is cancelled, and its token may be in use at any time."
)]
internal sealed class SafeCounter
{
    // Refusing a hundred requests at once would take the processors from the safe frame and its answer. They are void meanwhile.
    private static readonly TimeSpan HeadStart = TimeSpan.FromMilliseconds(15);

    private readonly Lock _gate = new();
    private CancellationTokenSource _nextSafe = new();
    private long _count;

    // The latest safes may all be one sender's. The one before that run is then the last that it must yield to.
    private Sender? _latestSender;
    private long _countBeforeLatestSender;

    public long Count => Volatile.Read(ref _count);

    /// <summary>Cancelled just after the next safe. Take it before asking whether a caller is void, or a safe may slip between the two.</summary>
    public CancellationToken NextSafe => Volatile.Read(ref _nextSafe).Token;

    /// <summary>A caller for work that begins now.</summary>
    public Caller Stamp(string source) => new(source, this, Count);

    public long CountAtLastSafeNotFrom(Sender? sender)
    {
        lock (_gate)
        {
            return sender is not null && sender.First == _latestSender ? _countBeforeLatestSender : _count;
        }
    }

    /// <summary>
    /// Voids every earlier caller but the sender's own, and stops their solving. It runs none of their code on this thread.
    /// </summary>
    public void Add(Sender? sender)
    {
        CancellationTokenSource overtaken;
        lock (_gate)
        {
            sender?.NoteSafe();
            if (sender?.First != _latestSender)
            {
                _latestSender = sender?.First;
                _countBeforeLatestSender = _count;
            }

            Interlocked.Increment(ref _count);
            overtaken = Interlocked.Exchange(ref _nextSafe, new CancellationTokenSource());
        }

        overtaken.CancelAfter(HeadStart);
    }
}
