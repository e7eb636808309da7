using System.Numerics;
using System.Runtime.CompilerServices;
using Beamformer.Dsp.Geometry;
using Beamformer.Dsp.Vectors;

namespace Beamformer.Dsp.Elements.Learnt;

/// <summary><see cref="LearntElements.FieldOf"/> for every antenna, a vector of them at a time.</summary>
internal sealed class LearntFields<TLanes>
    where TLanes : struct, ILanes<TLanes, double>
{
    private readonly int _count;
    private readonly int _terms;
    private readonly ElementFrames _frames;
    private readonly Complex[] _shape;

    // In the order of reading: for each vector of antennas and each term, the real parts and then the imaginary ones.
    private readonly double[] _ripples;

    public LearntFields(AntennaArray array, LearntElements learnt)
    {
        _count = array.Count;
        _terms = LearntElements.RippleTerms(array);
        _frames = ElementFrames.Of(array);
        _shape = learnt.Shape;
        _ripples = new double[2 * _terms * Lanes.Padded(_count)];
        for (var antenna = 0; antenna < _count; antenna++)
        {
            var lane = antenna % TLanes.Count;
            var ripples = learnt.Ripples[antenna];
            for (var term = 0; term < ripples.Length; term++)
            {
                var index = IndexOf(antenna - lane, term) + lane;
                _ripples[index] = ripples[term].Real;
                _ripples[index + TLanes.Count] = ripples[term].Imaginary;
            }
        }
    }

    /// <summary>Makes scalar fields of the buffer's gains and paths.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void FillScalars(Vector3D towards, ResponseBuffer buffer)
    {
        Span<double> basis = stackalloc double[RippleBasis.Count * TLanes.Count];
        for (var start = 0; start < _count; start += TLanes.Count)
        {
            FillBasis(towards, start, basis);
            var gain = Reshaping(towards, start) + new ComplexLanes<TLanes>(TLanes.Load(buffer.Gains, start), default);
            var ripple = ComplexLanes<TLanes>.All(1) + Ripple(basis, IndexOf(start, 0));
            (gain * ripple * ComplexLanes<TLanes>.Load(buffer.Paths, start)).Store(buffer.First, start);
        }
    }

    /// <summary>Corrects the buffer's θ and φ components. Turned by 90°, a field (θ, φ) is (−φ, θ).</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void CorrectVectors(Vector3D towards, ResponseBuffer buffer)
    {
        Span<double> basis = stackalloc double[RippleBasis.Count * TLanes.Count];
        var one = ComplexLanes<TLanes>.All(1);
        for (var start = 0; start < _count; start += TLanes.Count)
        {
            FillBasis(towards, start, basis);
            var straight = (one + Reshaping(towards, start)) * (one + Ripple(basis, IndexOf(start, 0)));
            var turned = Ripple(basis, IndexOf(start, RippleBasis.Count));
            var theta = ComplexLanes<TLanes>.Load(buffer.First, start);
            var phi = ComplexLanes<TLanes>.Load(buffer.Second, start);
            ((straight * theta) - (turned * phi)).Store(buffer.First, start);
            ((straight * phi) + (turned * theta)).Store(buffer.Second, start);
        }
    }

    private int IndexOf(int start, int term) => 2 * ((start * _terms) + (term * TLanes.Count));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FillBasis(in Vector3D towards, int start, Span<double> basis) =>
        RippleBasis.Fill(
            _frames.X.Along<TLanes>(towards, start),
            _frames.Y.Along<TLanes>(towards, start),
            _frames.Z.Along<TLanes>(towards, start),
            basis
        );

    /// <summary>By Clenshaw's recurrence.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private ComplexLanes<TLanes> Reshaping(in Vector3D towards, int start)
    {
        var cosine = _frames.Z.Along<TLanes>(towards, start);
        var twice = cosine + cosine;
        ComplexLanes<TLanes> next = default,
            afterNext = default;
        for (var term = _shape.Length - 1; term > 0; term--)
        {
            var current = ComplexLanes<TLanes>.MulAdd(twice, next, ComplexLanes<TLanes>.All(_shape[term]) - afterNext);
            afterNext = next;
            next = current;
        }

        return ComplexLanes<TLanes>.MulAdd(cosine, next, ComplexLanes<TLanes>.All(_shape[0]) - afterNext);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private ComplexLanes<TLanes> Ripple(ReadOnlySpan<double> basis, int first)
    {
        ReadOnlySpan<double> ripples = _ripples.AsSpan(first, 2 * basis.Length);
        TLanes real = default,
            imaginary = default;
        for (var term = 0; term < basis.Length; term += TLanes.Count)
        {
            var value = TLanes.Load(basis, term);
            real = TLanes.MulAdd(value, TLanes.Load(ripples, 2 * term), real);
            imaginary = TLanes.MulAdd(value, TLanes.Load(ripples, (2 * term) + TLanes.Count), imaginary);
        }

        return new ComplexLanes<TLanes>(real, imaginary);
    }
}
