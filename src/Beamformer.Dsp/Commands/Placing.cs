using System.Numerics;
using Beamformer.Dsp.Geometry;

namespace Beamformer.Dsp.Synthesis;

/// <summary>Where one beam points in one step, and its complex level in the sum.</summary>
/// <param name="Aim">As it was given.</param>
/// <param name="Axis">The same in the array's frame.</param>
/// <param name="Amplitude">From its gain and phase, and any turn.</param>
/// <param name="TurnDeg">What the step adds to the beam's own phase.</param>
internal readonly record struct Placing(Aim Aim, Direction Axis, Complex Amplitude, double TurnDeg);
