namespace Beamformer.Hardware.Wire;

/// <summary>A bus that can watch its link's trigger pin.</summary>
internal interface ITriggerSource
{
    /// <summary>Raised at each rising edge, on the thread that saw it.</summary>
    event Action? Triggered;
}
