using System.Buffers;
using System.Numerics;
using Beamformer.Dsp;
using Beamformer.Dsp.Elements;
using Beamformer.Dsp.Geometry;
using Beamformer.Dsp.Patterns;
using Beamformer.Dsp.Synthesis;
using Beamformer.Dsp.Vectors;

namespace Beamformer.Hardware.Emulation.Imperfections;

/// <summary>What the built antennas radiate into free space at one frequency. Safe to share between threads.</summary>
internal sealed class AntennaFields
{
    // An element's phase centre, and then its scatterers.
    private const int SourcesEach = 1 + BuiltAntennas.ScatterersEach;

    private readonly BuiltAntennas _built;
    private readonly AntennaArray _array;
    private readonly ArrayResponse _configured;
    private readonly BodyShadow _shadow;
    private readonly double _betaPerM;
    private readonly Vector3D[] _placesRad;
    private readonly Complex[] _shares;

    public AntennaFields(BuiltAntennas built, double frequencyHz)
    {
        _built = built;
        _array = built.Array;
        _configured = new ArrayResponse(_array, frequencyHz, Polarization.Theta);
        _shadow = built.ShadowAt(frequencyHz);
        _betaPerM = DesignFrequency.BetaPerM(frequencyHz);
        var sources = built.Elements.SelectMany(SourcesOf).ToArray();
        _placesRad = [.. sources.Select(source => _betaPerM * source.PlaceM)];
        _shares = [.. sources.Select(source => source.Share)];
    }

    public double FrequencyHz => _configured.FrequencyHz;

    /// <summary>The far field of these waves into the feeds.</summary>
    public FarField FieldOf(Complex[] drives, Polarization polarization, double fullDriveWeight)
    {
        var excitations = _built.Coupling.Mixed(_configured.Excitations(drives), FrequencyHz);
        return new FarField(_array, FrequencyHz, direction => Sum(excitations, direction, polarization), fullDriveWeight)
        {
            Polarization = polarization,
            DrivePower = drives.Sum(drive => drive.Power()),
        };
    }

    /// <summary>What a distant probe gets from each antenna by itself. Only polarised ones heed its <paramref name="axis"/>.</summary>
    public Complex[] Towards(Direction direction, FieldVector axis) => Fields([.. Enumerable.Repeat(direction, _array.Count)], axis);

    /// <summary>The same close by, relative to an antenna at the origin.</summary>
    public Complex[] At(Vector3D probeM, FieldVector axis)
    {
        Direction[] directions = [.. _array.PositionsM.Select(positionM => Direction.Along(probeM - positionM))];
        var fields = Fields(directions, axis);
        foreach (var (element, positionM) in _array.PositionsM.Index())
        {
            // The field holds a plane wave's path already.
            var rangeM = (probeM - positionM).Length;
            var extraPathM = rangeM - probeM.Length + positionM.Dot(directions[element].Unit);
            fields[element] *= Complex.FromPolarCoordinates(probeM.Length / rangeM, -_betaPerM * extraPathM);
        }

        return fields;
    }

    /// <summary>From what each antenna gives by itself to what each feed gives, through the coupling.</summary>
    public Complex[] AtFeeds(Complex[] fields) => _configured.Coupled(_built.Coupling.Mixed(fields, FrequencyHz));

    private IEnumerable<(Vector3D PlaceM, Complex Share)> SourcesOf(BuiltAntenna antenna, int element)
    {
        // A polarised pattern comes with the phase of its configured place.
        var centreM = _array.IsPolarised ? antenna.OffsetM : _array.PositionsM[element] + antenna.OffsetM;
        yield return (centreM, 1);
        foreach (var (offsetM, share) in antenna.Scatterers)
        {
            yield return (centreM + offsetM, share * Complex.FromPolarCoordinates(1, -_betaPerM * offsetM.Length));
        }
    }

    private Complex[] Fields(Direction[] directions, FieldVector axis)
    {
        var fields = new Complex[_array.Count];
        FillPatterns(directions, fields);
        if (_array.IsPolarised)
        {
            for (var element = 0; element < fields.Length; element++)
            {
                fields[element] *= VectorField(element, directions[element]).Along(axis);
            }
        }

        return fields;
    }

    private FieldSum Sum(Complex[] excitations, Direction direction, Polarization polarization)
    {
        var count = _array.Count;
        var directions = ArrayPool<Direction>.Shared.Rent(count);
        var patterns = ArrayPool<Complex>.Shared.Rent(count);
        directions.AsSpan(0, count).Fill(direction);
        FillPatterns(directions, patterns);
        var (coAxis, crossAxis) = ArrayResponse.Basis(polarization, direction);
        var co = Complex.Zero;
        var cross = Complex.Zero;
        var fullDrive = 0.0;
        for (var element = 0; element < count; element++)
        {
            var pattern = patterns[element];
            if (_array.IsPolarised)
            {
                var field = VectorField(element, direction);
                cross += excitations[element] * pattern * field.Along(crossAxis);
                pattern *= field.Along(coAxis);
            }

            co += excitations[element] * pattern;
            fullDrive += Math.Sqrt(pattern.Power());
        }

        ArrayPool<Direction>.Shared.Return(directions);
        ArrayPool<Complex>.Shared.Return(patterns);
        return new FieldSum(co / count, cross / count, fullDrive / count);
    }

    private FieldVector VectorField(int element, Direction direction)
    {
        var field = _configured.VectorOf(element, direction);
        return field + (_built.Elements[element].TwistRad * field.TurnedAbout(direction.Unit));
    }

    /// <summary>Each antenna's field in its own direction. For polarised patterns, it is the factor by which they are changed.</summary>
    private void FillPatterns(Direction[] directions, Complex[] patterns)
    {
        var count = _array.Count;
        var sources = _shares.Length;
        var scratch = ArrayPool<double>.Shared.Rent((2 * sources) + count);
        var real = scratch.AsSpan(0, sources);
        var imaginary = scratch.AsSpan(sources, sources);
        var gains = scratch.AsSpan(2 * sources, count);
        for (var source = 0; source < sources; source++)
        {
            real[source] = _placesRad[source].Dot(directions[source / SourcesEach].Unit);
        }

        LaneTrig.CosSin(real, imaginary);
        FillGains(directions, gains);
        for (var element = 0; element < count; element++)
        {
            var wave = Complex.Zero;
            for (var source = element * SourcesEach; source < (element + 1) * SourcesEach; source++)
            {
                wave += _shares[source] * new Complex(real[source], imaginary[source]);
            }

            patterns[element] = wave * _shadow.Of(gains[element], CosineOf(element, directions[element]));
        }

        ArrayPool<double>.Shared.Return(scratch);
    }

    private void FillGains(Direction[] directions, Span<double> gains)
    {
        if (_array.IsPolarised)
        {
            gains.Fill(1);
            return;
        }

        for (var element = 0; element < gains.Length; element++)
        {
            gains[element] = CosineOf(element, directions[element]);
        }

        _array.Element.ToGains(gains);
    }

    private double CosineOf(int element, Direction direction) => _built.Elements[element].Boresight.Dot(direction.Unit);
}
