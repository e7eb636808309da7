using System.Numerics;

namespace Beamformer.Hardware.Instruments;

/// <summary>
/// An instrument that measures the path between the array and a probe. One call at a time; after a failure, connect again.
/// </summary>
internal interface IReceiver : IDisposable
{
    string Identity { get; }

    /// <summary>If not, a reading is the real amplitude √mW.</summary>
    bool MeasuresPhase { get; }

    Task TuneAsync(double frequencyHz, CancellationToken cancellation);

    /// <summary>Takes a new sweep, which starts after the call does.</summary>
    Task<Complex> ReadAsync(CancellationToken cancellation);
}
