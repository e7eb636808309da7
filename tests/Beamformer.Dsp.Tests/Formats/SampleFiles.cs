using System.Text;
using Beamformer.Dsp.Formats;
using static System.FormattableString;

namespace Beamformer.Dsp.Tests.Formats;

/// <summary>Small files, written from the formats' descriptions. Every pattern holds <see cref="Field"/>.</summary>
internal static class SampleFiles
{
    public const string CsvHeader = "thetaDeg,phiDeg,eThetaRe,eThetaIm,ePhiRe,ePhiIm";

    public static MemoryStream StreamOf(string text) => new(Encoding.UTF8.GetBytes(text));

    public static T Public<T>(string path, Func<Stream, string, T> read)
    {
        using var stream = File.OpenRead(Repository.Shared($"data/public/{path}"));
        return read(stream, Path.GetFileName(path));
    }

    public static PatternFile Pattern(string text) => PatternFile.Read(StreamOf(text), "p");

    /// <summary>A tilted, elliptical dipole off the origin, so that no symmetry hides a swap. It holds for negative θ too.</summary>
    public static (Complex ETheta, Complex EPhi) Field(double thetaDeg, double phiDeg)
    {
        var (sinTheta, cosTheta) = Math.SinCos(double.DegreesToRadians(thetaDeg));
        var (sinPhi, cosPhi) = Math.SinCos(double.DegreesToRadians(phiDeg));
        var delay = Complex.FromPolarCoordinates(3, (0.5 * sinTheta * cosPhi) + (0.3 * cosTheta));
        Complex x = 1,
            y = new(0.2, 0.6),
            z = 0.4;
        return (delay * ((cosTheta * ((x * cosPhi) + (y * sinPhi))) - (z * sinTheta)), delay * ((y * cosPhi) - (x * sinPhi)));
    }

    /// <summary>θ runs fastest.</summary>
    public static IEnumerable<(int Theta, int Phi)> Grid(int thetaFrom = 0, int thetaTo = 180, int phiFrom = 0, int phiTo = 360) =>
        from phi in Enumerable.Range(0, ((phiTo - phiFrom) / 30) + 1)
        from theta in Enumerable.Range(0, ((thetaTo - thetaFrom) / 30) + 1)
        select (thetaFrom + (30 * theta), phiFrom + (30 * phi));

    public static string Rows(IEnumerable<(int Theta, int Phi)> grid, Func<int, int, Complex, Complex, FormattableString> row) =>
        string.Concat(
            grid.Select(at => Invariant(row(at.Theta, at.Phi, Field(at.Theta, at.Phi).ETheta, Field(at.Theta, at.Phi).EPhi)) + "\n")
        );

    public static double Deg(Complex value) => double.RadiansToDegrees(value.Phase);

    public static string Csv(IEnumerable<(int Theta, int Phi)> grid) =>
        $"{CsvHeader}\n" + Rows(grid, (theta, phi, a, b) => $"{theta},{phi},{a.Real},{a.Imaginary},{b.Real},{b.Imaginary}");

    public static string Named(string format) =>
        format switch
        {
            "csv" => Csv(Grid()),
            "csv through the pole" => Csv(Grid(-180, 180, -90, 60)),
            "csv with theta to 360" => Csv(Grid(0, 360, 0, 150).Reverse()),
            "csv with each pole once" => Csv(Grid(0, 180, -180, 150).Where(at => at.Theta % 180 != 0 || at.Phi == 60)),
            "csv in dB" => "Range 2\nPhi [rad];Theta [deg];eThetaDb;eThetaPhaseDeg;Ephi mag (mV);Ephi phase (rad)\n"
                + Rows(Grid(), (theta, phi, a, b) =>
                        $"{double.DegreesToRadians(phi):F4};{theta};{Db(a.Magnitude)};{Deg(a)};{1e3 * b.Magnitude};{b.Phase}"
                    )
                    .Replace('.', ','),
            "hfss report" =>
                "\"Freq [GHz]\",\"Phi [deg]\",\"Theta [deg]\",\"re(rETheta) [mV]\",\"im(rETheta) [V]\",\"mag(rEPhi) [uv]\",\"ang_rad(rEPhi) []\"\n"
                    + Rows(Grid(), (theta, phi, a, b) => $"2.2,{phi},{theta},{1e3 * a.Real},{a.Imaginary},{1e6 * b.Magnitude},{b.Phase}"),
            "cst linear gain" =>
                "Theta [deg.]  Phi   [deg.]  Abs(Grlz)[      ]   Abs(Theta)[      ]  Phase(Theta)[deg.]  Abs(Phi  )[      ]  Phase(Phi  )[deg.]  Ax.Ratio[      ]\n------\n"
                    + Rows(Grid(phiTo: 330), (theta, phi, a, b) =>
                        $"{theta} {phi} 1 {a.Magnitude * a.Magnitude} {Deg(a)} {b.Magnitude * b.Magnitude} {Deg(b)} 1"
                    ),
            "cst field" =>
                "Theta [deg.]  Phi   [deg.]  Abs(E   )[V/m   ]   Abs(Theta)[V/m   ]  Phase(Theta)[deg.]  Abs(Phi  )[V/m   ]  Phase(Phi  )[deg.]  Ax.Ratio[      ]\n------\n"
                    + Rows(Grid(phiTo: 330), (theta, phi, a, b) => $"{theta} {phi} 1 {a.Magnitude} {Deg(a)} {b.Magnitude} {Deg(b)} 1"),
            "ffd" => "0, 180, 7\n0, 360, 13\nfrequencies 1\nfrequency 2.2e9\n"
                + Rows(Grid().OrderBy(at => at.Theta), (_, _, a, b) => $"{a.Real}, {a.Imaginary}, {b.Real}, {b.Imaginary}"),
            "ffs" =>
                "// CST Farfield Source File\n \n// Version:\n3.0 \n\n// Data Type\nFarfield \n\n// #Frequencies\n2 \n\n// Position\n0 0 0\n\n// zAxis\n0 0 1\n\n// xAxis\n1 0 0\n\n"
                    + "// Radiated/Accepted/Stimulated Power , Frequency \n0.4\n0.45\n0.5\n2.200000e+009\n\n0.4\n0.45\n0.5\n2.4e9\n\n"
                    + FfsBlock(1)
                    + FfsBlock(2),
            "ffe" => "##File Type: Far Field\n##File Format: 8\n** A comment\n\n" + FfeBlock(2.2e9, 1) + FfeBlock(2.4e9, 2),
            "nec" => "FREQUENCY= 2.2000E+03 MHZ\n - - - RADIATION PATTERNS - - -\n\n - - ANGLES - -\n THETA PHI\n DEGREES DEGREES DB\n"
                + Rows(Grid(), (theta, phi, a, b) =>
                    $"{theta, 8:F2}{phi, 9:F2} -999.99-999.99 1.00 0.5 -10.00 LEFT {a.Magnitude:0.000000E+00}{Deg(a), 10:F5} {b.Magnitude:0.000000E+00}{Deg(b), 10:F5}"
                ),
            "touchstone 1" =>
                "! HFSS\n# GHz S MA\n1 .1 0 .9 -20 .01 5 .2 30\n! Port Impedance 40 0 60 1\n2 .1 0 .9 -40 .01 5 .2 30\n1 0.7 0.6 69 0.4\n",
            "touchstone 2" =>
                "[Version] 2.0\n# MHz Y RI R 50\n[Number of Ports] 3\n[Number of Frequencies] 2\n[Reference] 50 75\n25\n[Matrix Format] Upper\n[Network Data]\n"
                    + "1 .02 0 .01 0 0 .001\n.02 0 0 0\n.03 0\n2 .02 0 .01 0 0 .002\n.02 0 0 0\n.03 0\n[End]\n",
            "positions" => "Sphere\nelement,x [mm],y [mm],z [mm]\n0,100,0,0\n1,0,100,0\n2,0,-60,80\n",
            "angles" => "colatitude_deg;azimuth_deg;radius_m\n10;20;0,1\n90;200,5;0,1\n",
            "design" => "1\n0\n0\n0\n.6\n.8\n0\n0\n-1\n",
            "states" => "state,frequencyGHz,gainDb,phaseDeg\n0,1,-2,10\n0,2,-2,20\n1,1,-3,-80\n1,2,-3,-100\n",
            _ => throw new ArgumentException(format),
        };

    private static string FfsBlock(int scale) =>
        "// >> Total #phi samples, total #theta samples\n13 7\n\n// >> Phi, Theta, Re(E_Theta), Im(E_Theta), Re(E_Phi), Im(E_Phi): \n"
        + Rows(Grid(), (theta, phi, a, b) =>
            $"{phi, 8:F3} {theta, 8:F3} {scale * a.Real:e8} {scale * a.Imaginary:e8} {scale * b.Real:e8} {scale * b.Imaginary:e8}"
        );

    private static string FfeBlock(double frequencyHz, int scale) =>
        Invariant(
            $"#Request Name: FarField1\n#Frequency:   {frequencyHz:E8}\n#Coordinate System: Spherical\n#Origin: (0, 0, 0)\n#No. of Theta Samples: 7\n#No. of Phi Samples: 13\n"
        )
        + "#Result Type: Gain\n#No. of Header Lines: 1\n#  \"Theta\"  \"Phi\"  \"Re(Etheta)\"  \"Im(Etheta)\"  \"Re(Ephi)\"  \"Im(Ephi)\"  \"Gain(Theta)\"  \"Gain(Phi)\"  \"Gain(Total)\"\n"
        + Rows(Grid(), (theta, phi, a, b) =>
            $"  {theta:E8} {phi:E8} {scale * a.Real:E8} {scale * a.Imaginary:E8} {scale * b.Real:E8} {scale * b.Imaginary:E8} 1 2 3"
        )
        + "\n";
}
