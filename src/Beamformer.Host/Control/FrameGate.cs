using Beamformer.Dsp.Quantization;
using Beamformer.Dsp.Synthesis;
using Beamformer.Hardware;
using Beamformer.Host.Configuration;
using Beamformer.Host.Refusals;

namespace Beamformer.Host.Control;

/// <summary>
/// The one way to the wire for a frame that is not the safe one. It passes none that drives a disabled element, and none that has not been
/// checked against the keep-out zones. It allocates nothing. Hardware with no attenuators cannot mute an element, and each beam warns of that.
/// </summary>
internal sealed class FrameGate(ArrayHardware hardware, ArraySetup setup)
{
    private readonly int[] _disabled = [.. setup.Array.Disabled];

    /// <inheritdoc cref="ArrayHardware.RequireHealthy"/>
    public long RequireHealthy(long? ifSequence) => hardware.RequireHealthy(ifSequence);

    public bool HasZones(SignalPath path) => setup.Solver.GateOf(path).Zones.Count > 0;

    public LatchReceipt Latch(ReadOnlySpan<ChannelCodes> codes, SignalPath path, in ZonePass pass, in LatchOptions options)
    {
        Check(codes, path, pass);

        // The safe codes pass any zone, so they get all else that the safe frame does to silence the array.
        var isBlank = HasZones(path) && codes.SequenceEqual(setup.Wiring.SafeCodes.AsSpan());
        return isBlank ? Blank(path, options) : hardware.LatchWith(codes, path, options);
    }

    /// <inheritdoc cref="ArrayHardware.Blank"/>
    public LatchReceipt Blank(SignalPath path, in LatchOptions options) => hardware.Blank(path, options);

    public void Store(StoredBeams beams, int position, ChannelCodes[] codes, SignalPath path, in ZonePass pass, long ifSequence)
    {
        Check(codes, path, pass);
        hardware.Store(beams, position, codes, path, ifSequence);
    }

    public void Check(ReadOnlySpan<ChannelCodes> codes, SignalPath path, in ZonePass pass)
    {
        if (!pass.Covers(setup.Solver.GateOf(path), codes))
        {
            throw new ConflictException("The array was changed after this frame was checked against its keep-out zones. Send it again.");
        }

        foreach (var element in _disabled)
        {
            if (IsDriven(codes, element))
            {
                throw new ConflictException($"Element {element} has been disabled, and this frame drives it. Send the command again.");
            }
        }
    }

    /// <summary>The codes with every disabled element safe, or null if they all are already.</summary>
    public ChannelCodes[]? Muted(ReadOnlySpan<ChannelCodes> codes)
    {
        ChannelCodes[]? muted = null;
        foreach (var element in _disabled)
        {
            if (IsDriven(codes, element))
            {
                muted ??= [.. codes];
                muted[element] = setup.Wiring.SafeCodes[element];
            }
        }

        return muted;
    }

    private bool IsDriven(ReadOnlySpan<ChannelCodes> codes, int element) =>
        codes[element].AttenuationCode != setup.Wiring.SafeCodes[element].AttenuationCode;
}
