using System.Runtime.CompilerServices;
using Beamformer.Dsp.Geometry;
using Beamformer.Dsp.Vectors;

namespace Beamformer.Dsp.Elements;

/// <summary>Every element's imported field at one frequency. Only the interpolation is in single precision, as its data are.</summary>
internal sealed class ImportedFields<TLanes>
    where TLanes : struct, ILanes<TLanes, double>
{
    private readonly int _count;
    private readonly ElementFrames _frames;

    // One, or two where the frequency lies between those of a pattern.
    private readonly Layer[] _layers;

    public ImportedFields(AntennaArray array, double frequencyHz)
    {
        var imported = array.Imported!;
        var blends = imported.Patterns.Select(pattern => pattern.Blend(frequencyHz)).ToArray();
        _count = array.Count;
        _frames = imported.IsEmbedded ? ElementFrames.Parallel(array) : ElementFrames.Of(array);
        _layers = new Layer[blends.Max(blend => blend.Length)];
        for (var index = 0; index < _layers.Length; index++)
        {
            var layer = _layers[index] = new Layer(_count);
            for (var element = 0; element < _count; element++)
            {
                var blend = blends[imported.IsEmbedded ? element : 0];
                var (grid, share, gridHz) = blend[Math.Min(index, blend.Length - 1)];
                layer.Grids[element] = grid;
                layer.Shares[element] = index < blend.Length ? share : 0;
                layer.RadPerM[element] = imported.PathRadPerM(frequencyHz, gridHz);
            }

            layer.NeedsOwnStencils =
                index == 0 || !layer.Grids.Zip(_layers[index - 1].Grids).All(pair => pair.First.HasGridOf(pair.Second));
        }
    }

    /// <summary>Leaves the θ and φ components in the buffer.</summary>
    public void Fill(Direction direction, ResponseBuffer buffer)
    {
        buffer.First.Clear();
        buffer.Second.Clear();
        var (thetaAxis, phiAxis) = direction.Tangents;
        FillAngles(direction.Unit, buffer);
        foreach (var layer in _layers)
        {
            // Short loops let the processor overlap many elements, where one long one would wait on each.
            if (layer.NeedsOwnStencils)
            {
                Locate(layer.Grids, buffer);
            }

            Sample(layer.Grids, buffer);
            SplitSamples(buffer);
            FillPaths(layer, direction.Unit, buffer.Paths);
            AddComponent(thetaAxis, buffer, buffer.First);
            AddComponent(phiAxis, buffer, buffer.Second);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Locate(PatternInterpolator[] grids, ResponseBuffer buffer)
    {
        for (var element = 0; element < grids.Length; element++)
        {
            grids[element].Locate(buffer.ThetasDeg[element], buffer.PhisDeg[element], ref buffer.Stencils[element]);
        }

        foreach (ref var stencil in buffer.Stencils.AsSpan())
        {
            PatternInterpolator.Weigh(ref stencil);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Sample(PatternInterpolator[] grids, ResponseBuffer buffer)
    {
        for (var element = 0; element < grids.Length; element++)
        {
            buffer.Samples[element] = grids[element].PartsAt(buffer.Stencils[element]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void SplitSamples(ResponseBuffer buffer)
    {
        var samples = buffer.Samples;
        var (x, y, z) = (buffer.SampleX, buffer.SampleY, buffer.SampleZ);
        for (var element = 0; element < samples.Length; element++)
        {
            ref readonly var parts = ref samples[element];
            x.Real[element] = parts[0];
            x.Imaginary[element] = parts[1];
            y.Real[element] = parts[2];
            y.Imaginary[element] = parts[3];
            z.Real[element] = parts[4];
            z.Imaginary[element] = parts[5];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FillAngles(Vector3D towards, ResponseBuffer buffer)
    {
        var degPerRad = TLanes.All(180 / Math.PI);
        for (var start = 0; start < _count; start += TLanes.Count)
        {
            var x = _frames.X.Along<TLanes>(towards, start);
            var y = _frames.Y.Along<TLanes>(towards, start);
            var z = _frames.Z.Along<TLanes>(towards, start);
            (degPerRad * LaneTrig.Atan2(TLanes.Sqrt(TLanes.MulAdd(x, x, y * y)), z)).Store(buffer.ThetasDeg, start);
            (degPerRad * LaneTrig.Atan2(y, x)).Store(buffer.PhisDeg, start);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FillPaths(Layer layer, Vector3D towards, SplitDoubles paths)
    {
        for (var start = 0; start < _count; start += TLanes.Count)
        {
            var phaseRad = TLanes.Load(layer.RadPerM, start) * _frames.PositionsM.Along<TLanes>(towards, start);
            (TLanes.Load(layer.Shares, start) * LaneTrig.Phasor(phaseRad)).Store(paths, start);
        }
    }

    /// <summary>Adds the samples' components along an axis in the array's frame, with their paths.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddComponent(Vector3D axis, ResponseBuffer buffer, SplitDoubles sums)
    {
        for (var start = 0; start < _count; start += TLanes.Count)
        {
            var along = _frames.X.Along<TLanes>(axis, start) * ComplexLanes<TLanes>.Load(buffer.SampleX, start);
            along += _frames.Y.Along<TLanes>(axis, start) * ComplexLanes<TLanes>.Load(buffer.SampleY, start);
            along += _frames.Z.Along<TLanes>(axis, start) * ComplexLanes<TLanes>.Load(buffer.SampleZ, start);
            (ComplexLanes<TLanes>.Load(sums, start) + (along * ComplexLanes<TLanes>.Load(buffer.Paths, start))).Store(sums, start);
        }
    }

    /// <summary>A grid for each element, with its share of the field and the phase that a metre of path adds to it.</summary>
    private sealed class Layer(int count)
    {
        public PatternInterpolator[] Grids { get; } = new PatternInterpolator[count];

        public bool NeedsOwnStencils { get; set; }

        public double[] Shares { get; } = new double[Lanes.Padded(count)];

        public double[] RadPerM { get; } = new double[Lanes.Padded(count)];
    }
}
