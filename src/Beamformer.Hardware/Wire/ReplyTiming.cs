namespace Beamformer.Hardware.Wire;

/// <summary>What waiting for a controller's replies costs.</summary>
/// <param name="Latency">What a reply takes beyond its request's and its own time on the wires.</param>
/// <param name="PieceBytes">How much of a program one request carries.</param>
internal readonly record struct ReplyTiming(TimeSpan Latency, int PieceBytes);
