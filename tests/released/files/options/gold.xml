<text><ALL>reds bat Qat unkind yak balking ; the duck</ALL></text>
