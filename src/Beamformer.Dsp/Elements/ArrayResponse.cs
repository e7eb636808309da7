using System.Numerics;
using Beamformer.Dsp.Geometry;
using Beamformer.Dsp.Synthesis;

namespace Beamformer.Dsp.Elements;

/// <summary>
/// What every element radiates in any direction at one frequency, whatever describes the array. Safe to share between threads.
/// </summary>
internal sealed class ArrayResponse
{
    private readonly AntennaArray _array;
    private readonly Polarization _polarization;
    private readonly (PatternInterpolator Grid, double Share, double FrequencyHz)[][] _patterns = [];
    private readonly Rotation[] _orientations = [];

    // From the waves sent into the feeds to what the elements radiate, or null where they are the same.
    private readonly Complex[,]? _coupling;

    public ArrayResponse(AntennaArray array, double frequencyHz, Polarization polarization)
    {
        (_array, FrequencyHz, _polarization) = (array, frequencyHz, polarization);
        if (array.Imported is { } imported)
        {
            _patterns = [.. imported.Patterns.Select(pattern => pattern.Blend(frequencyHz))];
            _orientations = imported.IsEmbedded
                ? []
                : [.. array.Normals.Select(normal => Rotation.FromAngles(normal.ThetaDeg, normal.PhiDeg))];
        }

        _coupling = array.IsCoupled ? array.Coupling!.At(frequencyHz) : null;
        for (var row = 0; row < _coupling?.GetLength(0); row++)
        {
            for (var column = 0; column < array.Count; column++)
            {
                _coupling[row, column] =
                    (row == column ? 1 : 0) + ((array.CouplingModel == CouplingModel.Voltage ? 1 : -1) * _coupling[row, column]);
            }
        }
    }

    public double FrequencyHz { get; }

    /// <summary>The unit vectors of a polarisation and of its opposite. Handedness is IEEE's: right-hand is (θ̂ − jφ̂)/√2.</summary>
    public static (FieldVector Co, FieldVector Cross) Basis(Polarization polarization, Direction direction)
    {
        var (thetaAxis, phiAxis) = direction.Tangents;
        FieldVector Circular(int hand) =>
            FieldVector.Of(Math.Sqrt(0.5), thetaAxis) + FieldVector.Of(new Complex(0, -hand * Math.Sqrt(0.5)), phiAxis);

        return polarization switch
        {
            Polarization.Theta => (FieldVector.Of(1, thetaAxis), FieldVector.Of(1, phiAxis)),
            Polarization.Phi => (FieldVector.Of(1, phiAxis), FieldVector.Of(1, thetaAxis)),
            Polarization.Rhcp => (Circular(1), Circular(-1)),
            _ => (Circular(-1), Circular(1)),
        };
    }

    /// <summary>The field for a unit wave into each feed. Cross is empty for model elements, which have no polarisation.</summary>
    public (Complex[] Co, Complex[] Cross) At(Direction direction)
    {
        var (co, cross) = Uncoupled(direction);
        return (Coupled(co), Coupled(cross));
    }

    /// <summary>What drives the <see cref="Uncoupled"/> elements, for these waves into the feeds.</summary>
    public Complex[] Excitations(Complex[] drives) => Mixed(drives, transposed: false);

    public (Complex[] Co, Complex[] Cross) Uncoupled(Direction direction)
    {
        var count = _array.Count;
        var co = new Complex[count];
        if (_array.Imported is not { } imported)
        {
            var parts = new double[3 * count];
            _array.ModelResponse(direction, FrequencyHz, parts.AsSpan(0, count), parts.AsSpan(count, count), parts.AsSpan(2 * count));
            for (var element = 0; element < count; element++)
            {
                co[element] = new Complex(parts[element], parts[count + element]);
            }

            return (co, []);
        }

        var cross = new Complex[count];
        var (coAxis, crossAxis) = Basis(_polarization, direction);
        double thetaDeg = direction.ThetaDeg,
            phiDeg = direction.PhiDeg;
        for (var element = 0; element < count; element++)
        {
            var field = ImportedField(imported, element, direction, thetaDeg, phiDeg);
            (co[element], cross[element]) = (field.Along(coAxis), field.Along(crossAxis));
        }

        return (co, cross);
    }

    /// <summary>One uncoupled element's field along a polarisation that need not be that of the direction.</summary>
    public Complex OfElement(int element, Direction direction, in FieldVector polarization)
    {
        if (_array.Imported is { } imported)
        {
            return ImportedField(imported, element, direction, direction.ThetaDeg, direction.PhiDeg).Along(polarization);
        }

        Span<double> gain = [_array.Normals[element].Unit.Dot(direction.Unit)];
        _array.Element.ToGains(gain);
        return Complex.FromPolarCoordinates(
            gain[0],
            Math.Tau * FrequencyHz / Units.SpeedOfLightMPerS * _array.PositionsM[element].Dot(direction.Unit)
        );
    }

    /// <summary>From a value for each uncoupled element to one for each feed.</summary>
    public Complex[] Coupled(Complex[] responses) => Mixed(responses, transposed: true);

    private FieldVector ImportedField(ImportedPatterns imported, int element, Direction direction, double thetaDeg, double phiDeg)
    {
        var phasePerHz = Math.Tau / Units.SpeedOfLightMPerS * _array.PositionsM[element].Dot(direction.Unit);
        FieldVector field = default;
        foreach (var (grid, share, gridHz) in _patterns[imported.IsEmbedded ? element : 0])
        {
            // A pattern about the array's origin holds its position's phase at its own frequency, so only the difference is added.
            var value = imported.IsEmbedded
                ? grid.At(thetaDeg, phiDeg)
                : grid.At(_orientations[element].Inverse.Apply(direction)).TurnedBy(_orientations[element]);
            field += Complex.FromPolarCoordinates(share, phasePerHz * (FrequencyHz - (imported.HasPositionPhase ? gridHz : 0))) * value;
        }

        return field;
    }

    private Complex[] Mixed(Complex[] values, bool transposed)
    {
        if (_coupling is null)
        {
            return values;
        }

        var mixed = new Complex[values.Length];
        for (var row = 0; row < values.Length; row++)
        {
            for (var column = 0; column < values.Length; column++)
            {
                mixed[transposed ? column : row] += _coupling[row, column] * values[transposed ? row : column];
            }
        }

        return mixed;
    }
}
