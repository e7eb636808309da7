using Beamformer.Host.Refusals;

namespace Beamformer.Host.Control;

/// <summary>Who is asking, as stamped when the request or message began to arrive. Nothing can key the array without one.</summary>
internal sealed record Caller
{
    private readonly SafeCounter _safes;
    private readonly long _safesBefore;

    /// <summary><paramref name="safesBefore"/> is the count when the first byte arrived.</summary>
    public Caller(string source, SafeCounter safes, long safesBefore)
    {
        Source = source;
        _safes = safes;
        _safesBefore = safesBefore;
    }

    /// <summary>The front door and client, such as "HTTP 127.0.0.1".</summary>
    public string Source { get; init; }

    public Sender? Sender { get; init; }

    /// <summary>Cancelled once nobody waits for the answer.</summary>
    public CancellationToken Left { get; init; }

    /// <summary>Whether someone else has said "safe" since the stamp.</summary>
    public bool IsVoid => _safes.CountAtLastSafeNotFrom(Sender) > _safesBefore || Sender is { IsOvertaken: true };

    public void RequireNotVoid()
    {
        if (IsVoid)
        {
            throw new ConflictException("The array was made safe before this command was latched. Send it again if it is still wanted.");
        }
    }
}
