namespace Beamformer.Host.Control;

/// <summary>
/// One connection, whose messages run in the order in which they were sent, so that its own "safe" voids none of them. A script that opens
/// a socket for each command is a line of these, in which a "safe" voids the earlier ones, but not the later.
/// </summary>
internal sealed class Sender
{
    private readonly long _turn;

    // Only the first of a line keeps this.
    private long _latestSafeTurn;

    public Sender() => First = this;

    public Sender(Sender predecessor)
    {
        First = predecessor.First;
        _turn = predecessor._turn + 1;
    }

    /// <summary>Stands for the whole line.</summary>
    public Sender First { get; }

    public bool IsOvertaken => Volatile.Read(ref First._latestSafeTurn) > _turn;

    /// <summary>For one caller at a time.</summary>
    public void NoteSafe() => Volatile.Write(ref First._latestSafeTurn, Math.Max(First._latestSafeTurn, _turn));
}
