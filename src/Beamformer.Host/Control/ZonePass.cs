using System.Runtime.InteropServices;
using Beamformer.Dsp;
using Beamformer.Dsp.Geometry;
using Beamformer.Dsp.Quantization;
using Beamformer.Dsp.Synthesis;

namespace Beamformer.Host.Control;

/// <summary>
/// Proof that one frame keeps out of one array's zones. The sums take too long for the control thread, so they are done wherever the frame
/// is made, and <see cref="FrameGate"/> asks for this. The default is good only for a path that no zone binds.
/// </summary>
internal readonly struct ZonePass
{
    private readonly ZoneGate? _judge;
    private readonly int _codesHash;

    private ZonePass(ZoneGate judge, ReadOnlySpan<ChannelCodes> codes)
    {
        _judge = judge;
        _codesHash = HashOf(codes);
    }

    /// <inheritdoc cref="ZoneGate.Check"/>
    /// <exception cref="InvalidInputException">The frame breaks a zone, which its obstacle names.</exception>
    public static ZonePass Check(
        ZoneGate judge,
        ReadOnlySpan<ChannelCodes> codes,
        FrequencyBand band,
        IReadOnlyList<Direction> aims,
        CancellationToken cancellation
    )
    {
        if (judge.Zones.Count == 0)
        {
            return default;
        }

        judge.Check(codes, band, aims, cancellation);
        return new ZonePass(judge, codes);
    }

    /// <summary>Checks a beam's codes, taking nothing on trust from the synthesis but the gate's own verdict on those very codes.</summary>
    public static ZonePass Check(BeamSolver solver, BeamSolution beam, CancellationToken cancellation) =>
        Check(
            solver.GateOf(beam.Command.Path),
            beam.Codes.AsSpan(),
            ZoneGate.BandOf(beam.Command, beam.Command.FrequencyHz),
            beam.Aims,
            cancellation
        );

    /// <summary>For a frame that the service has been given leave to radiate anywhere.</summary>
    public static ZonePass Waived(ZoneGate judge, ReadOnlySpan<ChannelCodes> codes) => new(judge, codes);

    public bool Covers(ZoneGate judge, ReadOnlySpan<ChannelCodes> codes) =>
        judge.Zones.Count == 0 || (_judge == judge && _codesHash == HashOf(codes));

    private static int HashOf(ReadOnlySpan<ChannelCodes> codes)
    {
        var hash = new HashCode();
        hash.AddBytes(MemoryMarshal.AsBytes(codes));
        return hash.ToHashCode();
    }
}
