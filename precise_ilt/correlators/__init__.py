"""Reading a correlator as its owner has it, and taking its mean and covariance exactly."""
