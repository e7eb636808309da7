using System.Numerics;
using Beamformer.Dsp.Vectors;

namespace Beamformer.Dsp.Quantization;

/// <summary>Takes a step's weights to codes, with the quickest kernel that the channels allow. One thread may use it at a time.</summary>
/// <param name="count">How many channels there are.</param>
/// <param name="even">Null unless all of their states are even.</param>
/// <param name="vectorBits">The kernels' width.</param>
internal sealed class Rounder(int count, EvenQuantizer? even, int vectorBits)
{
    private readonly ChannelCodes[] _padded = new ChannelCodes[Lanes.Padded(count)];
    private readonly WindowSearch? _search = even is null ? new WindowSearch(count, vectorBits) : null;
    private SplitVector? _drives;

    /// <summary>Whether it has to be given the states at the frequency.</summary>
    public bool NeedsStates => even is null;

    /// <summary>For drives that have been divided by their channels' calibrations, and are padded to whole vectors.</summary>
    public void RoundCorrected(
        Quantizer? states,
        ReadOnlySpan<float> real,
        ReadOnlySpan<float> imaginary,
        float fullDrive,
        Span<ChannelCodes> codes
    )
    {
        if (even is not null)
        {
            even.Round(real, imaginary, fullDrive, _padded);
        }
        else if (states!.Table is { } table)
        {
            table.Round(real, imaginary, fullDrive, _padded, vectorBits);
        }
        else
        {
            _search!.Round(states.Windows, real, imaginary, fullDrive, _padded);
        }

        _padded.AsSpan(0, codes.Length).CopyTo(codes);
    }

    /// <summary>Any offsets are added to the drives.</summary>
    public void Round(
        Quantizer states,
        ReadOnlySpan<Complex> weights,
        double fullDriveWeight,
        ReadOnlySpan<Complex> offsets,
        Span<ChannelCodes> codes
    )
    {
        var drives = _drives ??= new SplitVector(count);
        var corrections = states.Corrections;
        var perFullDrive = 1 / fullDriveWeight;
        for (var element = 0; element < weights.Length; element++)
        {
            var drive = weights[element].Times(perFullDrive);
            drives[element] = corrections[element] * (offsets.IsEmpty ? drive : drive + offsets[element]);
        }

        RoundCorrected(states, drives.Real, drives.Imaginary, fullDrive: 1, codes);
    }
}
