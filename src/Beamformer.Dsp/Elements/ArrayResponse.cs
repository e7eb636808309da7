using System.Numerics;
using Beamformer.Dsp.Elements.Learnt;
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
    private readonly (PatternInterpolator Grid, double Share, double FrequencyHz)[][] _patterns;
    private readonly Rotation[] _orientations = [];
    private readonly FieldVector[] _patchFeeds = [];
    private readonly LearntElements? _learnt;

    // From the waves sent into the feeds to what the elements radiate, or null where they are the same.
    private readonly Complex[,]? _coupling;

    public ArrayResponse(AntennaArray array, double frequencyHz, Polarization polarization)
    {
        (_array, FrequencyHz, _polarization) = (array, frequencyHz, polarization);
        _patterns = [.. array.Imported?.Patterns.Select(pattern => pattern.Blend(frequencyHz)) ?? []];
        _learnt = array.Learnt?.At(frequencyHz);
        if (!array.HasModelElements)
        {
            _orientations = OrientationsOf(array);
        }

        if (array.Patch is { } patch)
        {
            _patchFeeds = Array.ConvertAll(_orientations, orientation => patch.FeedOf(orientation));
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

        (FieldVector X, FieldVector Y) Ludwig()
        {
            var (sinPhi, cosPhi) = (-phiAxis.X, phiAxis.Y);
            return (
                FieldVector.Of(1, (cosPhi * thetaAxis) - (sinPhi * phiAxis)),
                FieldVector.Of(1, (sinPhi * thetaAxis) + (cosPhi * phiAxis))
            );
        }

        return polarization switch
        {
            Polarization.X => Ludwig(),
            Polarization.Y => (Ludwig().Y, Ludwig().X),
            Polarization.Theta => (FieldVector.Of(1, thetaAxis), FieldVector.Of(1, phiAxis)),
            Polarization.Phi => (FieldVector.Of(1, phiAxis), FieldVector.Of(1, thetaAxis)),
            Polarization.Rhcp => (Circular(1), Circular(-1)),
            _ => (Circular(-1), Circular(1)),
        };
    }

    /// <summary>From each element's own axes to the array's. A scalar pattern is the same at any roll.</summary>
    public static Rotation[] OrientationsOf(AntennaArray array) =>
        [
            .. array.Normals.Zip(array.Layout.RollsDeg, (normal, rollDeg) =>
                Rotation.FromAngles(normal.ThetaDeg, normal.PhiDeg, array.IsPolarised ? rollDeg : 0)
            ),
        ];

    /// <summary>The field for a unit wave into each feed. Cross is empty for elements that have no polarisation.</summary>
    public (Complex[] Co, Complex[] Cross) At(Direction direction)
    {
        var (co, cross) = Uncoupled(direction);
        return (Coupled(co), Coupled(cross));
    }

    /// <summary>The same as <see cref="At"/>, into a buffer.</summary>
    public void Fill(Direction direction, ResponseBuffer buffer)
    {
        var (co, cross) = At(direction);
        co.CopyTo(buffer.Co, 0);
        cross.CopyTo(buffer.Cross, 0);
    }

    /// <summary>What drives the <see cref="Uncoupled"/> elements, for these waves into the feeds.</summary>
    public Complex[] Excitations(Complex[] drives) => Mixed(Spread(drives), transposed: false);

    public (Complex[] Co, Complex[] Cross) Uncoupled(Direction direction)
    {
        var count = _array.Count;
        var co = new Complex[count];
        if (_array.HasModelElements)
        {
            FillScalars(direction, co);
            return (co, []);
        }

        if (!_array.IsPolarised)
        {
            for (var element = 0; element < count; element++)
            {
                co[element] = OfElement(element, direction, default);
            }

            return (co, []);
        }

        var cross = new Complex[count];
        var (coAxis, crossAxis) = Basis(_polarization, direction);
        double thetaDeg = direction.ThetaDeg,
            phiDeg = direction.PhiDeg;
        if (_array.Patch is not null)
        {
            FillScalars(direction, co);
        }

        for (var element = 0; element < count; element++)
        {
            var field = _array.Imported is { } imported
                ? ImportedField(imported, element, direction, thetaDeg, phiDeg)
                : co[element] * PatchPolarizationOf(element, direction);
            co[element] = _learnt is null ? field.Along(coAxis) : Corrected(element, direction, Component(field, direction, coAxis));
            cross[element] = _learnt is null
                ? field.Along(crossAxis)
                : Corrected(element, direction, Component(field, direction, crossAxis));
        }

        return (co, cross);
    }

    /// <summary>One uncoupled element's field along a polarisation that need not be that of the direction.</summary>
    public Complex OfElement(int element, Direction direction, in FieldVector polarization) =>
        Corrected(element, direction, Configured(element, direction, polarization));

    /// <summary>The same as the configuration has it, before anything that has been learnt.</summary>
    public ConfiguredField Configured(int element, Direction direction, in FieldVector polarization)
    {
        if (_array.IsPolarised)
        {
            return Component(VectorOf(element, direction), direction, polarization);
        }

        var (gain, path) = ScalarOf(element, direction);
        return new ConfiguredField(gain * path, path, 0);
    }

    /// <summary>A patch's or an imported pattern's field, as the configuration has it.</summary>
    public FieldVector VectorOf(int element, Direction direction)
    {
        if (_array.Imported is not { } imported)
        {
            var (gain, path) = ScalarOf(element, direction);
            return gain * path * PatchPolarizationOf(element, direction);
        }

        return imported.IsEmbedded
            ? ImportedField(imported, element, direction, direction.ThetaDeg, direction.PhiDeg)
            : ImportedField(imported, element, direction, 0, 0);
    }

    /// <summary>The strongest field of a typical element, in both polarisations together.</summary>
    public double ElementPeak()
    {
        var peaks = new double[_array.Count];
        foreach (var (co, cross) in GeodesicSphere.Directions(1).Select(Uncoupled))
        {
            for (var element = 0; element < peaks.Length; element++)
            {
                peaks[element] = Math.Max(peaks[element], co[element].Power() + cross.ElementAtOrDefault(element).Power());
            }
        }

        return Math.Sqrt(peaks.Order().ElementAt(peaks.Length * 3 / 4));
    }

    /// <summary>From a value for each uncoupled element to one for each feed.</summary>
    public Complex[] Coupled(Complex[] responses) => responses.Length == 0 ? responses : Gathered(Mixed(responses, transposed: true));

    private static ConfiguredField Component(in FieldVector field, Direction direction, in FieldVector polarization)
    {
        var along = field.Along(polarization);
        return new ConfiguredField(along, along, field.TurnedAbout(direction.Unit).Along(polarization));
    }

    /// <summary>With the pattern that has been learnt, if any has.</summary>
    public Complex Corrected(int element, Direction direction, in ConfiguredField configured) =>
        _learnt?.FieldOf(element, LearntElements.Local(_orientations[element], direction.Unit), configured) ?? configured.Field;

    /// <summary>From a value for each antenna to one for each channel, through the coupling and the cables that have been learnt.</summary>
    private Complex[] Gathered(Complex[] values)
    {
        if (_learnt is null)
        {
            return values;
        }

        var gathered = new Complex[values.Length];
        foreach (var (channel, antennas) in _array.Learnt!.Antennas.Index())
        {
            var shares = _learnt.Mixing[channel];
            for (var slot = 0; slot < antennas.Length; slot++)
            {
                gathered[channel] += shares[slot] * values[antennas[slot]];
            }
        }

        return gathered;
    }

    /// <summary>The transpose of <see cref="Gathered"/>.</summary>
    private Complex[] Spread(Complex[] drives)
    {
        if (_learnt is null)
        {
            return drives;
        }

        var spread = new Complex[drives.Length];
        foreach (var (channel, antennas) in _array.Learnt!.Antennas.Index())
        {
            var shares = _learnt.Mixing[channel];
            for (var slot = 0; slot < antennas.Length; slot++)
            {
                spread[antennas[slot]] += shares[slot] * drives[channel];
            }
        }

        return spread;
    }

    private (double Gain, Complex Path) ScalarOf(int element, Direction direction)
    {
        Span<double> gain = [_array.Normals[element].Unit.Dot(direction.Unit)];
        _array.Element.ToGains(gain);
        var (sine, cosine) = Math.SinCos(Math.Tau * FrequencyHz / Units.SpeedOfLightMPerS * _array.PositionsM[element].Dot(direction.Unit));
        return (gain[0], new Complex(cosine, sine));
    }

    /// <summary>Every element's scalar pattern with its path.</summary>
    private void FillScalars(Direction direction, Complex[] fields)
    {
        var count = fields.Length;
        var parts = new double[3 * count];
        _array.ModelResponse(direction, FrequencyHz, parts.AsSpan(0, count), parts.AsSpan(count, count), parts.AsSpan(2 * count));
        for (var element = 0; element < count; element++)
        {
            fields[element] = new Complex(parts[element], parts[count + element]);
        }
    }

    private FieldVector PatchPolarizationOf(int element, Direction direction) =>
        PatchPattern.Carried(_patchFeeds[element], _array.Normals[element].Unit, direction.Unit);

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
