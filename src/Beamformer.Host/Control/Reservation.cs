using System.Diagnostics.CodeAnalysis;
using Beamformer.Host.Refusals;

namespace Beamformer.Host.Control;

/// <summary>A measurement's sole use of the array. Other commands are refused until it ends, and "safe" ends it.</summary>
[SuppressMessage("Design", "CA1001", Justification = "A source with no timer holds nothing, and End may come at any time.")]
internal sealed class Reservation(Caller caller, long sequence)
{
    private readonly CancellationTokenSource _ending = new();

    public Caller Caller => caller;

    /// <summary>The last frame that it latched. Any other means that the array went safe by itself, and the reading is void.</summary>
    public long Sequence { get; set; } = sequence;

    public CancellationToken Ending => _ending.Token;

    /// <summary>Why it was ended from outside.</summary>
    public string? Reason { get; private set; }

    /// <summary>What other commands are told.</summary>
    public static ConflictException Refusal() => new("A measurement is running. Wait for it, cancel it, or go safe.");

    /// <summary>Never runs the holder's code on the caller's thread.</summary>
    public void End(string reason)
    {
        Reason ??= reason;
        _ = _ending.CancelAsync();
    }
}
