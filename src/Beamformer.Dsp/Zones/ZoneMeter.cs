using System.Numerics;
using System.Numerics.Tensors;
using Beamformer.Dsp.Vectors;

namespace Beamformer.Dsp.Zones;

/// <summary>Reads a set of drives all over the zones, and compares it with their limits. One thread may use it at a time.</summary>
internal sealed class ZoneMeter
{
    /// <summary>
    /// The calibration's errors may take no more than this share of a relative limit. Beyond it, shaping would spend the beam on a depth
    /// that the real array cannot have. An absolute limit has no such cap, since turning the drive down shrinks the errors too.
    /// </summary>
    public const double LargestErrorShare = 0.5;

    private readonly SplitVector _drives;
    private readonly float[] _errorPowers;
    private readonly float[] _rowSums;
    private readonly float[] _corners;

    public ZoneMeter(ZoneField field)
    {
        Field = field;
        var (matrix, samples) = (field.Rows.Matrix, field.Rises.Length);
        _drives = new SplitVector(matrix.Columns);
        _errorPowers = new float[matrix.Columns];
        _rowSums = new float[field.Errors is null ? 0 : matrix.PaddedRows];
        _corners = new float[samples];
        Fields = new SplitVector(matrix.Rows);
        Amplitudes = new float[samples];
        Allowances = new float[samples];
        Bounds = new float[samples];
        Excesses = new float[samples];
    }

    public ZoneField Field { get; }

    /// <summary>By row.</summary>
    public SplitVector Fields { get; }

    /// <summary>By sample, in both polarisations together.</summary>
    public float[] Amplitudes { get; }

    /// <summary>By sample, what the calibration's errors may add.</summary>
    public float[] Allowances { get; }

    /// <summary>By sample, the most that the amplitude may be. It is 0 or less where the errors alone reach the limit.</summary>
    public float[] Bounds { get; }

    /// <summary>By sample, the amplitude with all that is allowed for, over the limit. Above 1 the limit is broken.</summary>
    public float[] Excesses { get; }

    /// <summary>Fills <see cref="Fields"/> and <see cref="Amplitudes"/>.</summary>
    public void Read(ReadOnlySpan<Complex> drives)
    {
        _drives.CopyFrom(drives);
        Field.Rows.Matrix.Multiply(_drives, Fields);
        Field.Rows.PowersOf(Fields, Amplitudes);
        TensorPrimitives.Sqrt<float>(Amplitudes, Amplitudes);
        Field.Corners?.Fill(drives, _corners);
    }

    /// <summary>Fills <see cref="Allowances"/>.</summary>
    /// <param name="drives">The drives.</param>
    /// <param name="leaks">By element, the amplitude that comes out at a phase which nobody knows.</param>
    public void AllowForErrors(ReadOnlySpan<Complex> drives, ReadOnlySpan<double> leaks)
    {
        if (Field.Errors is not { } errors)
        {
            return;
        }

        Array.Fill(Allowances, (float)(errors.Floor * errors.Floor * ComplexVectors.Power(drives)));
        for (var element = 0; element < drives.Length; element++)
        {
            var error = errors.OfElements[element];
            _errorPowers[element] = (float)((error * error * drives[element].Power()) + (leaks[element] * leaks[element]));
        }

        AddErrorPowers(sampleErrors: []);
        if (Field.HasUnseenErrors)
        {
            for (var element = 0; element < drives.Length; element++)
            {
                _errorPowers[element] = (float)drives[element].Power();
            }

            AddErrorPowers(Field.UnseenErrors);
        }

        TensorPrimitives.Sqrt<float>(Allowances, Allowances);
        TensorPrimitives.Multiply(Allowances, (float)ZoneField.Deviations, Allowances);
    }

    /// <summary>Fills <see cref="Bounds"/> and <see cref="Excesses"/>, and gives the sample with the largest excess.</summary>
    /// <param name="peak">The pattern's peak, or less.</param>
    /// <param name="fullDrive">The drive that stands for 0 dB.</param>
    /// <param name="tightening">Multiplies every limit.</param>
    public int Compare(double peak, double fullDrive, double tightening)
    {
        var rises = Field.Rises;
        foreach (var zone in Field.Zones)
        {
            var relative = (float)(double.IsFinite(zone.OfPeak) ? tightening * zone.OfPeak * peak : double.PositiveInfinity);
            var absolute = (float)(tightening * zone.AtFullDrive * fullDrive);
            var largestAllowance = (float)LargestErrorShare * relative;
            relative = Math.Max(relative, 1e-30f);
            for (var sample = zone.First; sample < zone.First + zone.Count; sample++)
            {
                var allowance = Allowances[sample];
                var capped = float.MinNative(allowance, largestAllowance);
                var highest = (rises[sample] * Amplitudes[sample]) + _corners[sample];
                Bounds[sample] = (float.MinNative(relative - capped, absolute - allowance) - _corners[sample]) / rises[sample];
                Excesses[sample] = float.MaxNative((highest + capped) / relative, (highest + allowance) / absolute);
            }
        }

        return TensorPrimitives.IndexOfMax(Excesses);
    }

    public SampledZone ZoneOf(int sample) => Field.Zones.Last(zone => zone.First <= sample);

    /// <summary>With errors for the samples, each sample's sum is weighted by the square of its own.</summary>
    private void AddErrorPowers(ReadOnlySpan<float> sampleErrors)
    {
        var rows = Field.Rows;
        rows.Matrix.SumPowers(_errorPowers, _rowSums);
        for (var component = 0; component < rows.Components; component++)
        {
            var sums = _rowSums.AsSpan(rows.RowOf(0, component), Allowances.Length);
            if (!sampleErrors.IsEmpty)
            {
                TensorPrimitives.Multiply(sums, sampleErrors, sums);
                TensorPrimitives.Multiply(sums, sampleErrors, sums);
            }

            TensorPrimitives.Add<float>(Allowances, sums, Allowances);
        }
    }
}
