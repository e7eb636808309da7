using Beamformer.Hardware.Links;

namespace Beamformer.Hardware.Wire;

/// <summary>
/// Carries frames to one bus. One thread uses it at a time. Any failure is a <see cref="LinkException"/>, after which it is closed.
/// </summary>
internal interface ILink
{
    /// <summary>How long the link may stay idle before <see cref="Poll"/> is due, or null if it needs no polling.</summary>
    TimeSpan? PollInterval { get; }

    /// <summary>How often something had to be sent again.</summary>
    long Retries { get; }

    /// <summary>The size of the table of frames, for a link to a controller that has been opened.</summary>
    long TableBytes { get; }

    /// <summary>As last measured, or null for a link that waits for no replies. Any thread may ask.</summary>
    ReplyTiming? Replies { get; }

    /// <summary>Connects. <paramref name="safeFrame"/> is for a far end that can make itself safe.</summary>
    void Open(Frame safeFrame, CancellationToken cancellation);

    /// <summary>
    /// One select period, at once, for setting chips up and reading them. <paramref name="received"/> is empty, or as long as
    /// <paramref name="sent"/>.
    /// </summary>
    void Transfer(int select, ReadOnlySpan<byte> sent, Span<byte> received);

    /// <summary>Gets a frame ready without changing the RF path. A later one replaces it.</summary>
    void Stage(Frame frame);

    /// <summary>Applies the frame that was staged, and returns once the chips have latched it.</summary>
    void Commit(Frame frame);

    /// <summary>Stages and commits at once, for a frame that waits for no other link.</summary>
    void Apply(Frame frame);

    /// <summary>Empties the controller's table.</summary>
    void ClearTable();

    /// <summary>Adds a frame to the controller's table, without running it.</summary>
    void AppendToTable(Frame frame);

    /// <summary>Applies an entry of the controller's table, which holds <paramref name="frame"/>.</summary>
    void Recall(int entry, Frame frame);

    /// <summary>Shows the far end that the host is alive, and checks that it still holds what it was given.</summary>
    void Poll();

    /// <summary>After a failure, sends whatever part of the safe frame still gets through. Never throws.</summary>
    void Salvage(Frame safeFrame);

    /// <summary>Disconnects. Never throws, and never hangs.</summary>
    void Close();
}
