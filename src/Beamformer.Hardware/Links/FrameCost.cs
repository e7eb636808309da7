using Beamformer.Hardware.Wire;

namespace Beamformer.Hardware.Links;

/// <summary>What one frame takes of its link.</summary>
/// <param name="WireTime">The time that its bits spend on the wires, which no host can beat.</param>
/// <param name="ProgramBytes">Its length as a controller's program, or 0 on a bus of the host's own.</param>
internal readonly record struct FrameCost(TimeSpan WireTime, int ProgramBytes)
{
    /// <summary>A reply to each piece of the program, and one to the COMMIT of a frame that waits for other links.</summary>
    public int ReplyCount(int pieceBytes, bool isStaged) =>
        ProgramBytes == 0 ? 0 : ((ProgramBytes + pieceBytes - 1) / pieceBytes) + (isStaged ? 1 : 0);

    public TimeSpan TimeWith(ReplyTiming? replies, bool isStaged) =>
        replies is var (latency, pieceBytes) ? WireTime + (latency * ReplyCount(pieceBytes, isStaged)) : WireTime;
}
