using System.Collections.Immutable;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Beamformer.Dsp.Elements.Learnt;
using Beamformer.Dsp.Geometry;
using Beamformer.Dsp.Synthesis;
using Beamformer.Dsp.Vectors;

namespace Beamformer.Dsp.Elements;

/// <summary>
/// What every element radiates in any direction at one frequency, whatever describes the array. Safe to share between threads.
/// </summary>
internal sealed class ArrayResponse
{
    private const int ImportedBytesPerElement = 128;

    // A ripple's coefficient is held twice: blended for the frequency, and laid out for vectors.
    private const int LearntBytesPerTerm = 32;

    private readonly AntennaArray _array;
    private readonly Polarization _polarization;
    private readonly (PatternInterpolator Grid, double Share, double FrequencyHz)[][] _patterns;
    private readonly ImmutableArray<Rotation> _orientations = [];
    private readonly LearntElements? _learnt;

    // Null for model elements.
    private readonly ElementFields? _fields;
    private readonly CouplingMatrix? _coupling;
    private double _elementPeak;

    /// <summary><see cref="AntennaArray.ResponseAt"/> keeps what this makes.</summary>
    public ArrayResponse(AntennaArray array, double frequencyHz, Polarization polarization)
        : this(array, frequencyHz, polarization, Lanes.WidestBits) { }

    public ArrayResponse(AntennaArray array, double frequencyHz, Polarization polarization, int vectorBits)
    {
        _array = array;
        FrequencyHz = frequencyHz;
        _polarization = polarization;
        _patterns = [.. array.Imported?.Patterns.Select(pattern => pattern.Blend(frequencyHz)) ?? []];
        _learnt = array.Learnt?.At(frequencyHz);
        _coupling = array.IsCoupled ? new CouplingMatrix(array, frequencyHz, vectorBits) : null;
        if (!array.HasModelElements)
        {
            _orientations = ElementFrames.Of(array).Orientations;
            _fields = ElementFields.Of(array, frequencyHz, _learnt, vectorBits);
        }
    }

    public double FrequencyHz { get; }

    /// <summary>About what it holds beyond the array's own data.</summary>
    public long SizeBytes =>
        (_coupling?.SizeBytes ?? 0)
        + (_array.Imported is null ? 0 : (long)ImportedBytesPerElement * _array.Count)
        + (_learnt is null ? 0 : (long)LearntBytesPerTerm * LearntElements.RippleTerms(_array) * _array.Count);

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

    /// <summary>How much of a field's θ and φ components goes into a polarisation, and into its opposite.</summary>
    public static ((Complex OfTheta, Complex OfPhi) Co, (Complex OfTheta, Complex OfPhi) Cross) Shares(
        Polarization polarization,
        Direction direction
    )
    {
        var (thetaAxis, phiAxis) = direction.Tangents;
        var (co, cross) = Basis(polarization, direction);
        return (SharesOf(co), SharesOf(cross));

        (Complex, Complex) SharesOf(in FieldVector unit) =>
            (Complex.Conjugate(unit.Along(thetaAxis)), Complex.Conjugate(unit.Along(phiAxis)));
    }

    /// <summary>From each element's own axes to the array's. A scalar pattern is the same at any roll.</summary>
    public static Rotation[] OrientationsOf(AntennaArray array) => [.. ElementFrames.Of(array).Orientations];

    /// <summary>The field for a unit wave into each feed. Cross is empty for elements that have no polarisation.</summary>
    public (Complex[] Co, Complex[] Cross) At(Direction direction)
    {
        var buffer = ResponseBuffer.OfThisThread(_array);
        Fill(direction, buffer);
        return ([.. buffer.Co], [.. buffer.Cross]);
    }

    /// <summary>The same as <see cref="At"/>, into a buffer. This allocates nothing.</summary>
    public void Fill(Direction direction, ResponseBuffer buffer)
    {
        FillUncoupled(direction, buffer);
        Couple(buffer.Co, buffer);
        Couple(buffer.Cross, buffer);
    }

    /// <summary>What drives the <see cref="Uncoupled"/> elements, for these waves into the feeds.</summary>
    public Complex[] Excitations(Complex[] drives) => _coupling?.Excitations(Spread(drives)) ?? Spread(drives);

    public (Complex[] Co, Complex[] Cross) Uncoupled(Direction direction)
    {
        var buffer = ResponseBuffer.OfThisThread(_array);
        FillUncoupled(direction, buffer);
        return ([.. buffer.Co], [.. buffer.Cross]);
    }

    /// <summary>The same as <see cref="Uncoupled"/>, into a buffer. This allocates nothing.</summary>
    public void FillUncoupled(Direction direction, ResponseBuffer buffer)
    {
        // The kernels do not check their bounds.
        if (!buffer.Suits(_array))
        {
            throw new ArgumentException("The buffer was made for another array.", nameof(buffer));
        }

        if (_fields is null)
        {
            var count = _array.Count;
            var fields = buffer.First;
            _array.ModelResponse(
                direction,
                FrequencyHz,
                fields.Real.AsSpan(0, count),
                fields.Imaginary.AsSpan(0, count),
                buffer.Gains.AsSpan(0, count)
            );
        }
        else
        {
            _fields.Fill(direction, _polarization, buffer);
        }

        buffer.First.CopyTo(buffer.Co);
        buffer.Second.CopyTo(buffer.Cross);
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
    public double ElementPeak() => _elementPeak > 0 ? _elementPeak : _elementPeak = FindElementPeak();

    /// <summary>From a value for each uncoupled element to one for each feed.</summary>
    public Complex[] Coupled(Complex[] responses)
    {
        if (_coupling is null && _learnt is null)
        {
            return responses;
        }

        Complex[] coupled = [.. responses];
        Couple(coupled, ResponseBuffer.OfThisThread(_array));
        return coupled;
    }

    private static ConfiguredField Component(in FieldVector field, Direction direction, in FieldVector polarization)
    {
        var along = field.Along(polarization);
        return new ConfiguredField(along, along, field.TurnedAbout(direction.Unit).Along(polarization));
    }

    /// <summary>With the pattern that has been learnt, if any has.</summary>
    public Complex Corrected(int element, Direction direction, in ConfiguredField configured) =>
        _learnt?.FieldOf(element, LearntElements.Local(_orientations[element], direction.Unit), configured) ?? configured.Field;

    private double FindElementPeak()
    {
        var peaks = new double[_array.Count];
        var buffer = new ResponseBuffer(_array);
        foreach (var direction in GeodesicSphere.Directions(1))
        {
            FillUncoupled(direction, buffer);
            for (var element = 0; element < peaks.Length; element++)
            {
                var power = buffer.Co[element].Power() + (_array.IsPolarised ? buffer.Cross[element].Power() : 0);
                peaks[element] = Math.Max(peaks[element], power);
            }
        }

        Array.Sort(peaks);
        return Math.Sqrt(peaks[peaks.Length * 3 / 4]);
    }

    /// <summary><see cref="Coupled"/> in place, with the buffer's scratch.</summary>
    private void Couple(Span<Complex> values, ResponseBuffer buffer)
    {
        if (values.IsEmpty)
        {
            return;
        }

        _coupling?.ToFeeds(values, buffer.First);
        if (_learnt is not null)
        {
            values.CopyTo(buffer.Unmixed);
            Gather(_array.Learnt!.Antennas, _learnt.Mixing, buffer.Unmixed, values);
        }
    }

    /// <summary>From a value for each antenna to one for each channel, through the coupling and the cables that have been learnt.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Gather(int[][] antennasOf, Complex[][] mixing, ReadOnlySpan<Complex> values, Span<Complex> gathered)
    {
        for (var channel = 0; channel < gathered.Length; channel++)
        {
            var antennas = antennasOf[channel];
            var shares = mixing[channel].AsSpan(0, antennas.Length);
            Vector128<double> ofReal = default,
                ofImaginary = default;
            for (var slot = 0; slot < antennas.Length; slot++)
            {
                var value = Unsafe.BitCast<Complex, Vector128<double>>(values[antennas[slot]]);
                ofReal += shares[slot].Real * value;
                ofImaginary += shares[slot].Imaginary * value;
            }

            gathered[channel] = new Complex(ofReal[0] - ofImaginary[1], ofReal[1] + ofImaginary[0]);
        }
    }

    /// <summary>The transpose of <see cref="Gather"/>.</summary>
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

    private FieldVector PatchPolarizationOf(int element, Direction direction) =>
        PatchPattern.Carried(_array.Patch!.FeedOf(_orientations[element]), _array.Normals[element].Unit, direction.Unit);

    private FieldVector ImportedField(ImportedPatterns imported, int element, Direction direction, double thetaDeg, double phiDeg)
    {
        var pathM = _array.PositionsM[element].Dot(direction.Unit);
        FieldVector field = default;
        foreach (var (grid, share, gridHz) in _patterns[imported.IsEmbedded ? element : 0])
        {
            var value = imported.IsEmbedded
                ? grid.At(thetaDeg, phiDeg)
                : grid.At(_orientations[element].Inverse.Apply(direction)).TurnedBy(_orientations[element]);
            field += Complex.FromPolarCoordinates(share, pathM * imported.PathRadPerM(FrequencyHz, gridHz)) * value;
        }

        return field;
    }
}
