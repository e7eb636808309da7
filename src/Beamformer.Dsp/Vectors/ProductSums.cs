using System.Runtime.CompilerServices;

namespace Beamformer.Dsp.Vectors;

/// <summary>A sum of complex products in each lane. Its four parts do not wait for each other, which keeps the multipliers busy.</summary>
internal struct ProductSums<TLanes>
    where TLanes : struct, ILanes<TLanes, float>
{
    private TLanes _reRe;
    private TLanes _imIm;
    private TLanes _reIm;
    private TLanes _imRe;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(TLanes leftRe, TLanes leftIm, TLanes rightRe, TLanes rightIm)
    {
        _reRe = TLanes.MulAdd(leftRe, rightRe, _reRe);
        _imIm = TLanes.MulAdd(leftIm, rightIm, _imIm);
        _reIm = TLanes.MulAdd(leftRe, rightIm, _reIm);
        _imRe = TLanes.MulAdd(leftIm, rightRe, _imRe);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly void Store(SplitVector into, int start)
    {
        (_reRe - _imIm).Store(into.Real, start);
        (_reIm + _imRe).Store(into.Imaginary, start);
    }
}
