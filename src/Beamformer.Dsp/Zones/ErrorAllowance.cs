using System.Numerics.Tensors;
using Beamformer.Dsp.Vectors;

namespace Beamformer.Dsp.Zones;

/// <summary>What a calibration's errors may add to the field at the zones' samples: exactly for one, and at most for a cell.</summary>
internal sealed class ErrorAllowance
{
    private readonly SampleRows _rows;
    private readonly AlignedRows<float> _largestPowers;
    private readonly float _floorPower;

    // By element.
    private readonly float[] _relativePowers;
    private readonly float[] _leakPowers;

    // The square of StatedErrors.Unseen, by sample and at most in each cell.
    private readonly float[] _unseenPowers;
    private readonly float[] _largestUnseenPowers;
    private readonly bool _hasUnseen;

    /// <param name="rows">The zones' samples.</param>
    /// <param name="errors">What the calibration states.</param>
    /// <param name="leaks">By element, the amplitude that comes out at a phase which nobody knows.</param>
    public ErrorAllowance(SampleRows rows, StatedErrors errors, double[] leaks)
    {
        static float Square(double value) => (float)(value * value);
        var padding = new float[Lanes.Padded(rows.Elements) - rows.Elements];
        _rows = rows;
        _largestPowers = rows.LargestPowersByCell();
        _floorPower = Square(errors.Floor);
        _relativePowers = [.. errors.OfElements.Select(Square), .. padding];
        _leakPowers = [.. leaks.Select(Square), .. padding];
        _unseenPowers = [.. rows.Directions.Select(errors.Unseen).Select(Square)];
        _largestUnseenPowers = [.. _unseenPowers.Chunk(SampleOrder.Cell).Select(ofCell => ofCell.Max())];
        _hasUnseen = _unseenPowers.Any(power => power > 0);
    }

    public long SizeBytes => _largestPowers.SizeBytes;

    /// <summary>From the power of each element's drive to that of its error.</summary>
    public void FillErrorPowers(ReadOnlySpan<float> drivePowers, Span<float> errorPowers) =>
        TensorPrimitives.MultiplyAdd<float>(drivePowers, _relativePowers, _leakPowers, errorPowers);

    public float AllowanceAt(int sample, ReadOnlySpan<float> errorPowers, ReadOnlySpan<float> drivePowers, float wholePower)
    {
        var unseen = _unseenPowers[sample] > 0 ? _unseenPowers[sample] * _rows.IncoherentPowerAt(sample, drivePowers) : 0;
        return AllowanceFor(_rows.IncoherentPowerAt(sample, errorPowers) + unseen, wholePower);
    }

    /// <summary>Writes, by cell, the two sums that <see cref="LargestAllowance"/> takes.</summary>
    public void FillLargestSums(
        ReadOnlySpan<float> errorPowers,
        ReadOnlySpan<float> drivePowers,
        Span<float> errorSums,
        Span<float> driveSums
    )
    {
        var cells = _largestPowers.Count;
        _rows.Kernels.Dots(_largestPowers.Range(0, cells), errorPowers, errorSums[..cells]);
        if (_hasUnseen)
        {
            _rows.Kernels.Dots(_largestPowers.Range(0, cells), drivePowers, driveSums[..cells]);
        }
    }

    public float LargestAllowance(int cell, float errorSum, float driveSum, float wholePower) =>
        AllowanceFor(_hasUnseen ? errorSum + (_largestUnseenPowers[cell] * driveSum) : errorSum, wholePower);

    private float AllowanceFor(float errorPower, float wholePower) =>
        (float)ZoneField.Deviations * MathF.Sqrt(errorPower + (_floorPower * wholePower));
}
