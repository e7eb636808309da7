using System.Runtime.CompilerServices;
using Beamformer.Dsp.Elements.Learnt;
using Beamformer.Dsp.Geometry;
using Beamformer.Dsp.Synthesis;
using Beamformer.Dsp.Vectors;

namespace Beamformer.Dsp.Elements;

/// <summary>The fields of uncoupled patches, imported patterns or learnt antennas at one frequency, many at a time.</summary>
internal abstract class ElementFields
{
    public static ElementFields Of(AntennaArray array, double frequencyHz, LearntElements? learnt, int vectorBits) =>
        vectorBits switch
        {
            512 => new ElementFields<Lanes512<double>>(array, frequencyHz, learnt),
            256 => new ElementFields<Lanes256<double>>(array, frequencyHz, learnt),
            _ => new ElementFields<Lanes128<double>>(array, frequencyHz, learnt),
        };

    /// <summary>Leaves them in the buffer's <see cref="ResponseBuffer.First"/> and <see cref="ResponseBuffer.Second"/>.</summary>
    public abstract void Fill(Direction direction, Polarization polarization, ResponseBuffer buffer);
}

internal sealed class ElementFields<TLanes>(AntennaArray array, double frequencyHz, LearntElements? learnt) : ElementFields
    where TLanes : struct, ILanes<TLanes, double>
{
    private readonly int _count = array.Count;
    private readonly ElementFrames _frames = ElementFrames.Of(array);
    private readonly ImportedFields<TLanes>? _imported = array.Imported is null ? null : new(array, frequencyHz);
    private readonly LearntFields<TLanes>? _learnt = learnt is null ? null : new(array, learnt);

    public override void Fill(Direction direction, Polarization polarization, ResponseBuffer buffer)
    {
        if (_imported is not null)
        {
            _imported.Fill(direction, buffer);
        }
        else
        {
            FillGainsAndPaths(direction.Unit, buffer);
        }

        if (!array.IsPolarised)
        {
            _learnt!.FillScalars(direction.Unit, buffer);
            return;
        }

        if (array.Patch is { } patch)
        {
            FillPatches(patch.Feed, direction, buffer);
        }

        _learnt?.CorrectVectors(direction.Unit, buffer);
        Resolve(direction, polarization, buffer);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FillGainsAndPaths(Vector3D towards, ResponseBuffer buffer)
    {
        var waveVector = Math.Tau * frequencyHz / Units.SpeedOfLightMPerS * towards;
        for (var start = 0; start < _count; start += TLanes.Count)
        {
            _frames.Z.Along<TLanes>(towards, start).Store(buffer.Gains, start);
            LaneTrig.Phasor(_frames.PositionsM.Along<TLanes>(waveVector, start)).Store(buffer.Paths, start);
        }

        array.Element.ToGains(buffer.Gains.AsSpan(0, _count));
    }

    /// <summary>The θ and φ components of <see cref="PatchPattern.Carried"/>, with the gain and the path.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FillPatches(in FieldVector feed, Direction direction, ResponseBuffer buffer)
    {
        var towards = direction.Unit;
        var (thetaAxis, phiAxis) = direction.Tangents;
        for (var start = 0; start < _count; start += TLanes.Count)
        {
            var frontness = TLanes.All(1) + _frames.Z.Along<TLanes>(towards, start);
            var gain = TLanes.IfLess(frontness, TLanes.All(PatchPattern.LeastFrontness), default, TLanes.Load(buffer.Gains, start));
            var scalar = gain * ComplexLanes<TLanes>.Load(buffer.Paths, start);
            var tilt = TLanes.All(-1) / TLanes.Max(frontness, TLanes.All(PatchPattern.LeastFrontness)) * FeedAlong(feed, towards, start);
            var theta = ComplexLanes<TLanes>.MulAdd(_frames.Z.Along<TLanes>(thetaAxis, start), tilt, FeedAlong(feed, thetaAxis, start));
            var phi = ComplexLanes<TLanes>.MulAdd(_frames.Z.Along<TLanes>(phiAxis, start), tilt, FeedAlong(feed, phiAxis, start));
            (scalar * theta).Store(buffer.First, start);
            (scalar * phi).Store(buffer.Second, start);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private ComplexLanes<TLanes> FeedAlong(in FieldVector feed, in Vector3D axis, int start) =>
        (_frames.X.Along<TLanes>(axis, start) * ComplexLanes<TLanes>.All(feed.X))
        + (_frames.Y.Along<TLanes>(axis, start) * ComplexLanes<TLanes>.All(feed.Y));

    /// <summary>From θ and φ components to co-polar and cross-polar ones.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Resolve(Direction direction, Polarization polarization, ResponseBuffer buffer)
    {
        if (polarization == Polarization.Theta)
        {
            return;
        }

        var (co, cross) = ArrayResponse.Shares(polarization, direction);
        var coOfTheta = ComplexLanes<TLanes>.All(co.OfTheta);
        var coOfPhi = ComplexLanes<TLanes>.All(co.OfPhi);
        var crossOfTheta = ComplexLanes<TLanes>.All(cross.OfTheta);
        var crossOfPhi = ComplexLanes<TLanes>.All(cross.OfPhi);
        for (var start = 0; start < _count; start += TLanes.Count)
        {
            var theta = ComplexLanes<TLanes>.Load(buffer.First, start);
            var phi = ComplexLanes<TLanes>.Load(buffer.Second, start);
            ((coOfTheta * theta) + (coOfPhi * phi)).Store(buffer.First, start);
            ((crossOfTheta * theta) + (crossOfPhi * phi)).Store(buffer.Second, start);
        }
    }
}
