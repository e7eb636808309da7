using System.Numerics;
using Beamformer.Dsp.Elements.Learnt;
using Beamformer.Dsp.Geometry;
using Beamformer.Dsp.Vectors;

namespace Beamformer.Dsp.Calibration.Learning;

/// <summary>How each term of the shared pattern moves the antennas' fields, summed over the waves that reach them.</summary>
/// <remarks>The terms are nearly redundant with the coupling, so slopes that are only roughly right would lead the fit away.</remarks>
internal sealed class PatternSlopes(AntennaModel model, int looks)
{
    /// <summary>By term, antenna and look.</summary>
    public Complex[][][] Shapes { get; } = Array.ConvertAll(model.Shape, _ => ComplexVectors.Zeros(model.Own.Length, looks));

    /// <inheritdoc cref="Shapes"/>
    public Complex[][][] Ripples { get; } = Array.ConvertAll(model.SharedRipples, _ => ComplexVectors.Zeros(model.Own.Length, looks));

    public void Add((ConfiguredField Configured, Vector3D Local)[][] sights)
    {
        foreach (var (antenna, ofAntenna) in sights.Index())
        {
            foreach (var (look, (configured, local)) in ofAntenna.Index())
            {
                Add(antenna, look, configured, local);
            }
        }
    }

    private void Add(int antenna, int look, in ConfiguredField configured, Vector3D local)
    {
        Span<double> rippleBasis = stackalloc double[RippleBasis.Count];
        RippleBasis.Fill(local, rippleBasis);
        var rippled = Complex.One;
        for (var term = 0; term < rippleBasis.Length; term++)
        {
            rippled += model.SharedRipples[term].Value * rippleBasis[term];
        }

        Span<double> shapeBasis = stackalloc double[Shapes.Length + 1];
        LearntElements.FillShapeBasis(local.Z, shapeBasis);
        var reshaped = configured.Field;
        for (var term = 0; term < Shapes.Length; term++)
        {
            var slope = (shapeBasis[term + 1] - model.ShapeMeans[term]) * configured.Envelope;
            Shapes[term][antenna][look] += rippled * slope;
            reshaped += model.Shape[term].Value * slope;
        }

        for (var term = 0; term < Ripples.Length; term++)
        {
            Ripples[term][antenna][look] +=
                rippleBasis[term % RippleBasis.Count] * (term < RippleBasis.Count ? reshaped : configured.Turned);
        }
    }
}
